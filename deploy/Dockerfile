# From the repository's root:  docker build -f deploy/Dockerfile -t mirrorlab .
# deploy/check-clean-install runs these steps without Docker, and knows only the instructions that are used here.

FROM debian:12-slim AS build
WORKDIR /src/mirrorlab
# The tools first, so that a change to the code does not install them again.
COPY deploy/install-packages deploy/packages.txt deploy/
RUN deploy/install-packages build package
COPY . .
RUN ./run package

FROM debian:12-slim AS server
COPY --from=build /src/mirrorlab/build/packages/mirrorlab-server_*.deb /tmp/packages/
# A fixed id, so that a volume still belongs to the user after the image is built again.
RUN groupadd --system --gid 950 mirrorlab \
 && useradd --system --uid 950 --gid 950 --home-dir /var/lib/mirrorlab --shell /usr/sbin/nologin mirrorlab \
 && apt-get update -qq \
 && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends ca-certificates /tmp/packages/*.deb \
 && rm -r /tmp/packages /var/lib/apt/lists/*
USER mirrorlab
WORKDIR /var/lib/mirrorlab
VOLUME /var/lib/mirrorlab
EXPOSE 27551 27552
HEALTHCHECK --interval=10s --timeout=10s --start-period=30s CMD mirrorlab health --server 127.0.0.1:27551
ENTRYPOINT ["mirrorlab-server", "--config", "/etc/mirrorlab/server.toml"]

FROM server AS demo
USER root
COPY --from=build /src/mirrorlab/build/packages/mirrorlab-station_*.deb /tmp/packages/
RUN apt-get update -qq \
 && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends /tmp/packages/*.deb \
 && rm -r /tmp/packages /var/lib/apt/lists/*
COPY deploy/headless-trial /usr/local/bin/
USER mirrorlab
HEALTHCHECK NONE
ENTRYPOINT ["headless-trial"]

# The last stage is what `docker build` makes unless it is told otherwise.
FROM server
