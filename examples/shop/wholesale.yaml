# An overlay: npm start -- examples/shop/wholesale.yaml
checkout:
  processor: "@invoice"
  prices:
    teapot: 2400
invoice:
  dueIn: 60 days
