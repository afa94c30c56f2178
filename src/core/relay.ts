export interface Relay {
  /** The backend's base address, ending in a slash. */
  target: string;
}
