FROM node:22-slim AS build
WORKDIR /source
COPY . .
RUN npm pack

FROM node:22-slim
COPY --from=build /source/scanpass-*.tgz /tmp/scanpass.tgz
RUN npm install --global --ignore-scripts /tmp/scanpass.tgz \
  && npm cache clean --force \
  && install --directory --owner=node /srv/scanpass /srv/scanpass/data
USER node
WORKDIR /srv/scanpass
ENV NODE_ENV=production
VOLUME /srv/scanpass/data
EXPOSE 3000
HEALTHCHECK CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT ?? 3000}/healthz`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["scanpass"]
