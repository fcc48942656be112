/** Ends an API request with this status and a message for the user. */
export class ApiError extends Error {
  readonly statusCode: number;
  readonly headers: Readonly<Record<string, string>>;

  constructor(statusCode: number, message: string, headers: ApiError['headers'] = {}) {
    super(message);
    this.statusCode = statusCode;
    this.headers = headers;
  }
}
