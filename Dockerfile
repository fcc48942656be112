# Untested: this file has never been built or run. See docs/operating.md.

# The full image has the compiler that better-sqlite3 needs where it finds no prebuilt binary.
FROM node:22-bookworm AS build
WORKDIR /app
COPY . .
# Installing also builds, through the "prepare" script. Pruning must not run that again.
RUN npm ci --include=dev && npm prune --omit=dev --ignore-scripts
# A published port does not reach the container's loopback.
RUN sed -i 's/^listen-address.*/listen-address 0.0.0.0:8118/' config/config

FROM node:22-bookworm-slim
WORKDIR /app
COPY --from=build /app/package.json /app/LICENSE ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY --from=build /app/config/config /app/config/*.action /app/config/*.filter /app/config/*.list config/
RUN ln -s /app/dist/apps/cli/main.js /usr/local/bin/privet \
  && install -d -o node -g node /data
ENV NODE_ENV=production XDG_CONFIG_HOME=/data/config XDG_STATE_HOME=/data/state
USER node
VOLUME /data
EXPOSE 8118
# Where the access list shuts loopback out, Privet closes the connection, which only a running one does.
HEALTHCHECK CMD ["node", "-e", "http.get('http://127.0.0.1:8118/health', ({ statusCode }) => process.exit(statusCode === 200 ? 0 : 1)).on('error', ({ code }) => process.exit(['ECONNRESET', 'EPIPE'].includes(code) ? 0 : 1))"]
ENTRYPOINT ["privet"]
