# Put DATABASE_PASSWORD (letters and digits) and MORTISE_SECRET into .env, then: docker compose up
services:
  app:
    build: .
    ports: ["3000:3000"]
    env_file: .env
    environment:
      DATABASE_URL: postgres://app:${DATABASE_PASSWORD:?}@postgres/app
      MORTISE_SECRET: ${MORTISE_SECRET:?}
    volumes: [files:/data]
    stop_grace_period: 30s
    depends_on:
      postgres: { condition: service_healthy }

  postgres:
    image: postgres:18
    environment:
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD:?}
    configs:
      - { source: app-role, target: /docker-entrypoint-initdb.d/app.sql }
    volumes: [database:/var/lib/postgresql]
    healthcheck:
      test: pg_isready -h 127.0.0.1
      interval: 2s
      retries: 30

configs:
  # A superuser would bypass row-level security.
  app-role:
    content: |
      create role app login password '${DATABASE_PASSWORD:?}';
      create database app owner app;

volumes:
  database:
  files:
