# docs/installing.md explains this file.
#
#   docker compose up -d server      one server
#   docker compose run --rm demo     a trial of synthetic movement on it
#   docker compose up -d proxy       the cluster: two servers behind nginx
#
# Inside a container the server must listen on every address, so it is told to allow plain text. That is safe only
# while the ports are published on 127.0.0.1. Set up TLS before you publish them any wider.

x-server: &server
  build:
    context: .
    dockerfile: deploy/Dockerfile
    target: server
  # The admin's token on first start, if it is set here. Otherwise one is made, in /var/lib/mirrorlab/lab.db.token.
  environment: [MIRRORLAB_TOKEN]
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  ulimits:
    nofile: 65536

services:
  server:
    <<: *server
    command: --listen 0.0.0.0:27551 --http 0.0.0.0:27552 --allow-plaintext --public-address 127.0.0.1:27551
    ports: ["127.0.0.1:27551:27551", "127.0.0.1:27552:27552"]
    volumes: ["data:/var/lib/mirrorlab"]

  demo:
    profiles: [demo]
    build:
      context: .
      dockerfile: deploy/Dockerfile
      target: demo
    depends_on:
      server: {condition: service_healthy}
    network_mode: service:server
    environment: [MIRRORLAB_TOKEN]
    volumes: ["data:/var/lib/mirrorlab:ro"]

  server-a:
    <<: *server
    profiles: [cluster]
    command: --name a --listen 0.0.0.0:27551 --allow-plaintext --public-address 127.0.0.1:27550
    volumes: ["data-a:/var/lib/mirrorlab"]

  server-b:
    <<: *server
    profiles: [cluster]
    command: --name b --listen 0.0.0.0:27551 --allow-plaintext --public-address 127.0.0.1:27550
    volumes: ["data-b:/var/lib/mirrorlab"]

  proxy:
    profiles: [cluster]
    image: nginx:stable
    depends_on:
      server-a: {condition: service_healthy}
      server-b: {condition: service_healthy}
    restart: unless-stopped
    ports: ["127.0.0.1:27550:27550"]
    volumes: ["./deploy/nginx/mirrorlab.conf:/etc/nginx/conf.d/default.conf:ro"]

volumes:
  data:
  data-a:
  data-b:
