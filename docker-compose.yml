services:
  app:
    build: .
    restart: unless-stopped
    ports:
      - '${HOST:-127.0.0.1}:${PORT:-3000}:3000'
    environment:
      # The password stays out of the URL, so it may hold any character.
      DATABASE_URL: postgresql://masterpage@postgres:5432/masterpage
      PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in the environment or in .env}
      MASTERPAGE_ADMIN_TOKEN: ${MASTERPAGE_ADMIN_TOKEN:-}
      MASTERPAGE_ADMIN_PATH: ${MASTERPAGE_ADMIN_PATH:-}
      MASTERPAGE_ADMIN_ORIGIN: ${MASTERPAGE_ADMIN_ORIGIN:-}
      MASTERPAGE_TRUST_PROXY: ${MASTERPAGE_TRUST_PROXY:-}
      MASTERPAGE_STARTER: ${MASTERPAGE_STARTER:-}
      MASTERPAGE_OUTPUT_CACHE: ${MASTERPAGE_OUTPUT_CACHE:-}
      MASTERPAGE_LOG_LEVEL: ${MASTERPAGE_LOG_LEVEL:-}
    # Its own health check, on /readyz, is in the Dockerfile.
    depends_on:
      postgres:
        condition: service_healthy

  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: masterpage
      POSTGRES_DB: masterpage
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in the environment or in .env}
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      # Over TCP, because the temporary server of the first start listens only on a socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=masterpage, --dbname=masterpage]
      interval: 5s
      timeout: 5s
      retries: 12

volumes:
  postgres:
