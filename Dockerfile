ARG BUILD_IMAGE=maven:3.9-eclipse-temurin-17
# Of the Debian family. Not Alpine: the compression libraries that Kafka loads are built for glibc.
ARG RUNTIME_IMAGE=eclipse-temurin:17-jre-noble

FROM ${BUILD_IMAGE} AS build
WORKDIR /source
COPY . .
RUN mvn -B -q -Dquick -Dmaven.test.skip -pl app -am package

FROM ${RUNTIME_IMAGE}
# curl is for health checks. A new named volume takes its owner and mode from /data.
RUN { command -v curl || { apt-get update && apt-get install -y --no-install-recommends curl; }; } \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --user-group --no-create-home --shell /usr/sbin/nologin keyward \
    && install -d -o keyward -g keyward -m 700 /data \
    && install -d /opt/keyward/lib \
    && ln -s /opt/keyward/keyward /usr/local/bin/keyward
COPY --from=build /source/keyward /source/LICENSE /opt/keyward/
COPY --from=build /source/app/target/keyward.jar /opt/keyward/app/target/

# A number, so that Kubernetes can tell that it is not root.
USER 10001
# Jars for Kafka's login modules and config providers go in /opt/keyward/lib.
ENV KEYWARD_DATA_DIR=/data KEYWARD_BIND=0.0.0.0 KEYWARD_CLASSPATH=/opt/keyward/lib
VOLUME /data
EXPOSE 8000 8080 8081
ENTRYPOINT ["keyward"]
CMD ["serve"]
