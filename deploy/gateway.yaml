# The configuration for compose.yaml and ocs-gateway.service. See docs/configuration.md.
# With no backends and providers, the gateway serves its embedded store.

server:
  # publicUrl: https://ocs.example.org

# Anyone who reaches the gateway could read /metrics otherwise.
metrics: closed
