/** Where a rule stands, and what the user allows its list. */
export interface RulePlace {
  /** The list's position among those in force. */
  readonly list: number;
  readonly line: number;
  /** The user has marked the list as trusted. */
  readonly isTrusted: boolean;
  /** The list's `||host^$third-party` also blocks the host's tunnels that are not inspected. */
  readonly blocksTunnels: boolean;
}
