FROM node:26-slim AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY tsconfig.json ./
COPY src src
RUN npm run compile -- --declaration false && rm dist/.tsbuildinfo
RUN npm prune --omit=dev --ignore-scripts

FROM node:26-slim
WORKDIR /app
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY package.json LICENSE ./
COPY config config
RUN chmod +x dist/cli/main.js && ln -s /app/dist/cli/main.js /usr/local/bin/ocs-gateway
RUN install -d -m 700 -o 1000 -g 1000 /data

ENV NODE_ENV=production OCS_GATEWAY_HOST=0.0.0.0 OCS_GATEWAY_PORT=8080 OCS_GATEWAY_DATA_DIR=/data
# The image's user "node", as a number, so that Kubernetes can tell that it is not root.
USER 1000:1000
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=10s --start-period=30s CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.OCS_GATEWAY_PORT}/healthz`).then((reply) => process.exit(reply.ok ? 0 : 1))"]
ENTRYPOINT ["ocs-gateway"]
CMD ["serve"]
