FROM node:24-slim AS build
WORKDIR /source
COPY . .
RUN npm pack && mkdir /scanpass && tar --extract --file scanpass-*.tgz --strip-components 1 --directory /scanpass
WORKDIR /scanpass
# Next's compiler and image optimiser, source maps and types are of no use at run time.
RUN cp /source/package-lock.json . \
  && npm ci --omit=dev --ignore-scripts --no-audit --no-fund \
  && rm -rf node_modules/@next/swc-* node_modules/@img node_modules/sharp node_modules/next/dist/docs \
  && find node_modules -type f \( -name '*.map' -o -name '*.d.ts' -o -name '*.d.[cm]ts' \) -delete

FROM node:24-slim
COPY --from=build /scanpass /usr/local/lib/node_modules/scanpass
RUN ln -s ../lib/node_modules/scanpass/dist/scanpass.js /usr/local/bin/scanpass \
  && chmod +x /usr/local/bin/scanpass \
  && install --directory --owner=node /srv/scanpass /srv/scanpass/data
USER node
WORKDIR /srv/scanpass
# `container` tells Scanpass that its own IP address is of no use to a phone.
ENV NODE_ENV=production container=oci
VOLUME /srv/scanpass/data
EXPOSE 3000
HEALTHCHECK CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT || 3000}/healthz`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["scanpass"]
