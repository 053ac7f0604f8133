# Put PUBLIC_URL in .env, then: docker compose up --detach --build. See docs/guides/go-live.md.

# Stops Compose before it changes anything, if PostgreSQL is wanted but would not start.
x-profiles: ${POSTGRES_PASSWORD:+${COMPOSE_PROFILES:?add COMPOSE_PROFILES=postgres to .env, and read about Compose in CHANGELOG.md}}

services:
  caddy:
    image: caddy:2
    ports: ['80:80', '443:443']
    environment:
      PUBLIC_URL: ${PUBLIC_URL:?the URL that phones open, such as https://login.example.com}
      SCANPASS_ADDRESS: scanpass:3000
    # Caddy would take a final slash for a path, and would listen on a port that is not published.
    command:
      - sh
      - -c
      - |
        export PUBLIC_URL="$${PUBLIC_URL%/}"
        case "$${PUBLIC_URL##*:}" in
          //* | *] | 80 | 443) exec caddy run --config /etc/caddy/Caddyfile ;;
          *) echo "PUBLIC_URL is $$PUBLIC_URL. Write it as https://login.example.com, with no port." >&2 && exit 1 ;;
        esac
    volumes:
      - ./examples/deploy/Caddyfile:/etc/caddy/Caddyfile:ro
      - certificates:/data
    restart: unless-stopped

  # It publishes no port: whoever reached it past Caddy could forge their IP address.
  scanpass:
    build: .
    init: true
    env_file: .env
    environment:
      # These win over .env, since Caddy and the volume count on them.
      HOST: 0.0.0.0
      PORT: 3000
      DATA_DIR: /srv/scanpass/data
      PUBLIC_URL: ${PUBLIC_URL}
      # Caddy is the one proxy.
      TRUST_PROXY: ${TRUST_PROXY:-1}
      # Blank, and so SQLite, until POSTGRES_PASSWORD is set.
      DATABASE_URL: ${DATABASE_URL:-${POSTGRES_PASSWORD:+postgres://scanpass:${POSTGRES_PASSWORD}@postgres/scanpass}}
      REDIS_URL: ${REDIS_URL:-${POSTGRES_PASSWORD:+redis://redis}}
    volumes:
      - data:/srv/scanpass/data
      # - ./scanpass.yaml:/srv/scanpass/scanpass.yaml:ro
    depends_on:
      postgres: { condition: service_healthy, required: false }
      redis: { condition: service_started, required: false }
    cap_drop: [ALL]
    security_opt: ['no-new-privileges:true']
    restart: unless-stopped

  # These two start with COMPOSE_PROFILES=postgres in .env.
  redis:
    profiles: [postgres]
    image: redis:7
    command: ['redis-server', '--save', '']
    restart: unless-stopped

  postgres:
    profiles: [postgres]
    image: postgres:15
    environment:
      POSTGRES_USER: scanpass
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-}
    volumes: ['postgres:/var/lib/postgresql/data']
    healthcheck:
      test: ['CMD', 'pg_isready', '--host', '127.0.0.1', '--username', 'scanpass']
      interval: 2s
      retries: 30
    restart: unless-stopped

# With no IPv6 here, Docker relays IPv6 visitors itself, and Caddy sees them all as the network's gateway.
networks:
  default:
    enable_ipv6: true
    # Before version 27, Docker Engine does not choose a subnet by itself.
    ipam: { config: [{ subnet: 'fd5c:a9a5:7e31::/64' }] }

volumes:
  data:
  certificates:
  postgres:
