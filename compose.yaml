# Put PUBLIC_URL, SECRET and POSTGRES_PASSWORD in .env, then: docker compose up
services:
  scanpass:
    build: .
    ports: ['3000:3000']
    env_file: .env
    environment:
      PUBLIC_URL: ${PUBLIC_URL:?the address that phones open, such as https://login.example.com}
      SECRET: ${SECRET:?make one with openssl rand -hex 32}
      DATABASE_URL: postgres://scanpass:${POSTGRES_PASSWORD}@postgres/scanpass
      REDIS_URL: redis://redis
    # volumes: ['./scanpass.yaml:/srv/scanpass/scanpass.yaml:ro']
    depends_on:
      postgres: { condition: service_healthy }
      redis: { condition: service_started }
    restart: unless-stopped

  redis:
    image: redis:7
    command: ['redis-server', '--save', '']
    restart: unless-stopped

  postgres:
    image: postgres:15
    environment:
      POSTGRES_USER: scanpass
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?make one with openssl rand -hex 16}
    volumes: ['postgres:/var/lib/postgresql/data']
    healthcheck:
      test: ['CMD', 'pg_isready', '--host', '127.0.0.1', '--username', 'scanpass']
      interval: 2s
      retries: 30
    restart: unless-stopped

volumes:
  postgres:
