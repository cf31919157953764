/** An error whose place is in its message. Its frames would be those of the host. */
export function withoutFrames(message: string): Error {
  return Object.assign(new Error(message), { stack: "" });
}
