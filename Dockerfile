FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
RUN mvn -B -q -Dquick -Dmaven.test.skip=true -pl cli -am package

FROM eclipse-temurin:17-jre
RUN useradd --system --uid 10001 pobga && install -d -o pobga /data
WORKDIR /opt/pobga
COPY --from=build /src/cli/target/lib lib
COPY --from=build /src/cli/target/pobga.jar .
COPY cli/src/release/pobga .
COPY examples examples
USER pobga
ENV POBGA_DATA_DIR=/data
VOLUME /data
# The launcher reads JAVA_OPTS and POBGA_CLASSPATH, and then becomes the JVM, which so gets signals.
ENTRYPOINT ["sh", "/opt/pobga/pobga"]
CMD ["serve"]
