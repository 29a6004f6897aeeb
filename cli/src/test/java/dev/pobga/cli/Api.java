package dev.pobga.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;

/** Calls to one instance's HTTP API. In bodies, ' stands for ". */
record Api(String base, String... headers) {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  record Reply(int status, String body) {
    Fields json() {
      return Json.read(body.getBytes(UTF_8));
    }

    Fields expect(int wanted) {
      assertThat(status).as(body).isEqualTo(wanted);
      return json();
    }

    String error(int wanted) {
      return expect(wanted).text("error");
    }
  }

  static String of(String learner) {
    return "v1/learners/" + URLEncoder.encode(learner, UTF_8).replace("+", "%20");
  }

  Reply get(String path) {
    return call("GET", path, HttpRequest.BodyPublishers.noBody());
  }

  Reply call(String method, String path, String body) {
    return call(method, path, HttpRequest.BodyPublishers.ofString(body.replace('\'', '"')));
  }

  Reply call(String method, String path, HttpRequest.BodyPublisher body) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(base + path))
            .timeout(Duration.ofMinutes(1))
            .method(method, body);
    if (headers.length > 0) {
      request.headers(headers);
    }
    try {
      HttpResponse<String> response =
          CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
      return new Reply(response.statusCode(), response.body());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Applies a spec, and waits until it runs. */
  void put(String learner, String spec) {
    assertThat(call("PUT", of(learner), spec).status()).isBetween(200, 202);
    await().atMost(Duration.ofMinutes(1)).until(() -> get(of(learner)).status() == 200);
  }

  Fields awaitBlock(String learner, long block) {
    return await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () -> get(of(learner) + "/decision"),
            reply -> reply.status() == 200 && reply.json().whole("block") == block)
        .json();
  }
}
