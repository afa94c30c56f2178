export interface ServerSettings {
  host: string;
  port: number;
  /** Without a final slash. */
  publicUrl: string | undefined;
  /** A number of proxies, or their subnets. */
  trustProxy: number | string[];
  /** In PEM. */
  tls: { cert: string; key: string } | undefined;
  dataDir: string;
  maxUploadBytes: number;
  /** How long a client may neither send nor read in the middle of a request. */
  stallMs: number;
  maxConnections: number;
  logsRequests: boolean;
  metrics: 'open' | 'operator' | 'closed';
  operatorPassword: string | undefined;
}
