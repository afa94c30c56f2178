# Two replicas behind nginx, with Redis and PostgreSQL. See docs/installing.md.

services:
  gateway:
    build: ..
    restart: unless-stopped
    deploy: { replicas: 2 }
    # Longer than the gateway waits for the requests in flight.
    stop_grace_period: 45s
    environment:
      OCS_GATEWAY_CONFIG: /etc/ocs-gateway/gateway.yaml
      OCS_GATEWAY_SECRET: ${OCS_SECRET:?set it in deploy/.env}
      OCS_GATEWAY_DATABASE: postgres://ocs:${POSTGRES_PASSWORD:?set it in deploy/.env}@postgres/ocs
      OCS_GATEWAY_REDIS: redis://redis
      OCS_GATEWAY_TRUST_PROXY: '1'
    volumes:
      - ./gateway.yaml:/etc/ocs-gateway/gateway.yaml:ro
      - files:/data
    depends_on:
      postgres: { condition: service_healthy }
      redis: { condition: service_started }

  nginx:
    image: nginx:stable-alpine
    restart: unless-stopped
    ports:
      - ${OCS_LISTEN:-127.0.0.1:8080}:80
    volumes:
      - ./nginx.conf:/etc/nginx/conf.d/default.conf:ro
    depends_on:
      gateway: { condition: service_healthy }

  redis:
    image: redis:7-alpine
    restart: unless-stopped
    command: [redis-server, --save, '', --maxmemory, 512mb, --maxmemory-policy, allkeys-lru]

  postgres:
    image: postgres:17-alpine
    restart: unless-stopped
    environment:
      POSTGRES_USER: ocs
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in deploy/.env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, since the server that sets up a new database listens on a socket alone.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=ocs]
      interval: 2s
      retries: 30

volumes:
  files:
  database:
