FROM node:24-slim AS build
WORKDIR /app
COPY . .
RUN npm ci && npm run build && npm ci --omit=dev && rm -rf .nx

FROM node:24-slim
WORKDIR /app
COPY --from=build /app .
RUN install -d -o node /data
ENV NODE_ENV=production HOST=0.0.0.0 MORTISE_DATA_DIR=/data
USER node
VOLUME /data
EXPOSE 3000
HEALTHCHECK CMD node -e "fetch('http://127.0.0.1:3000/health/ready').then(({ ok }) => process.exit(ok ? 0 : 1))"
CMD ["node", "apps/host/src/main.ts"]
