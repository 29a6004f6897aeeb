package dev.pobga.cli;

import static org.awaitility.Awaitility.await;

import dev.pobga.cli.internal.ServiceRuntime;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.streams.internal.http.Access;
import dev.pobga.streams.internal.http.ApiServer;
import java.time.Duration;

/** An instance with its HTTP server, in this process. */
record Served(ServiceRuntime runtime, ApiServer web) implements AutoCloseable {
  static Served on(Cluster cluster, String token) {
    return behind(cluster, new Access(Access.LOOPBACK, 0, token));
  }

  static Served behind(Cluster cluster, Access access) {
    Served served = new Served(TestBroker.serve(cluster, 4), new ApiServer(access));
    served.runtime.attach(served.web);
    await().atMost(Duration.ofMinutes(1)).until(served.runtime::isRunning);
    return served;
  }

  Api api(String... headers) {
    return new Api(web.address(), headers);
  }

  @Override
  public void close() {
    web.close();
    runtime.close();
  }
}
