$schema: ./schema.json
metrics: off://
report:
  $new: Report
  title: Standing
  code: 00420
desk:
  $new: Desk
  report: "@report"
