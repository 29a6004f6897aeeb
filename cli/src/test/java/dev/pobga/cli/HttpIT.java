package dev.pobga.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import dev.pobga.streams.internal.http.Access;
import dev.pobga.streams.internal.http.ApiServer;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.parameters.Parameter;
import io.swagger.v3.parser.OpenAPIV3Parser;
import io.swagger.v3.parser.core.models.SwaggerParseResult;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class HttpIT {
  private static final String SPEC =
      "{items: [tv, radio], set: {total: 100, spend: exactly}, reward: {model: demand}}";

  private static final String STREAM = "/v1/decisions";

  private static Cluster cluster;
  private static Served served;
  private static Api api;

  @BeforeAll
  static void start() {
    cluster = TestBroker.newCluster();
    served = Served.on(cluster, null);
    api = served.api();
  }

  @AfterAll
  static void stop() {
    served.close();
  }

  @Test
  void aLearnerIsCreatedFedChangedAndRetired() {
    String name = "ads / 100% <é>";
    String path = Api.of(name);
    assertThat(api.call("PUT", path, SPEC).expect(201).text("result")).isEqualTo("created");
    assertThat(api.call("PUT", path, SPEC).expect(200).text("result")).isEqualTo("unchanged");
    assertThat(api.get("v1/learners?match=100").expect(200).objects("learners"))
        .extracting(each -> each.text("learner"))
        .containsExactly(name);
    assertThat(api.get(path + "/decision").expect(200).numbers("amounts"))
        .isEqualTo(Map.of("tv", 50.0, "radio", 50.0));

    String first = "{'id': 'a', 'values': [90, 10]}\r\n";
    String lines = "\ufeff" + first + "\r\n" + first + "{\n 'values': {'tv': 90}\n}";
    assertThat(api.call("POST", path + "/observations", lines).expect(202).whole("accepted"))
        .isEqualTo(3);
    Fields decision = api.awaitBlock(name, 3);
    assertThat(decision.numbers("amounts").get("tv")).isGreaterThan(50);
    assertThat(Run.ok(TestBroker.on(cluster, "show", name, "--json")).json().map())
        .containsAllEntriesOf(decision.map());
    assertThat(api.get(path).expect(200).object("status").map())
        .containsEntry("used", 2L)
        .containsEntry("repeated", 1L);

    assertThat(api.call("PUT", path, SPEC.replace("radio", "web")).expect(200).text("result"))
        .isEqualTo("changed");
    assertThat(api.get(path + "/decision").expect(200).numbers("amounts"))
        .containsOnlyKeys("tv", "web");
    assertThat(api.get(path).expect(200).object("spec").texts("items"))
        .containsExactly("tv", "web");
    List<Fields> blocks = api.get(path + "/history").expect(200).objects("blocks");
    assertThat(blocks).extracting(block -> block.whole("block")).containsExactly(3L, 2L, 1L);
    assertThat(blocks.get(2).numbers("amounts")).isEqualTo(Map.of("tv", 50.0, "radio", 50.0));
    assertThat(blocks.get(2).number("earned")).isEqualTo(60);
    assertThat(api.get(path + "/history?before=3&after=1").expect(200).objects("blocks"))
        .containsExactly(blocks.get(1));

    assertThat(api.call("DELETE", path, "").expect(200).text("result")).isEqualTo("deleted");
    for (String route : List.of("", "/decision", "/history")) {
      assertThat(api.get(path + route).error(404)).contains("no learner");
    }
    api.put(name, SPEC);
    assertThat(api.get(path + "/history").expect(200).objects("blocks")).isEmpty();
  }

  @Test
  void theDecisionIsAsPublishedThoughEventsHaveComeSince() {
    api.put(
        "sales",
        "{items: [a, b], set: {total: 4, unit: 1}, reward: {model: demand, censored: true},"
            + " algorithm: {block: 9}}");
    api.call("POST", "v1/learners/sales/observations", "{'values': [0, 2]}\n".repeat(5))
        .expect(202);
    await().until(() -> api.get("v1/learners/sales").json().object("status").whole("used") == 5);
    assertThat(Run.ok(TestBroker.on(cluster, "show", "sales", "--json")).json().map())
        .containsAllEntriesOf(api.get("v1/learners/sales/decision").expect(200).map());
  }

  @Test
  void aMistakeIsNamedAndSendsNothing() {
    api.put("careful", SPEC);
    String path = "v1/learners/careful";
    String good = "{'values': [1, 2]}\n";
    Map.of(
            good + "{'values': [1, ",
            "line 2",
            good + good + "{'values': ['1', 2]}",
            "line 3: 'values' gives '1'",
            "[" + good + "]",
            "no array",
            "{'vals': [1, 2]}",
            "neither",
            " ",
            "empty",
            "{'values':" + "[".repeat(10_000),
            "nesting")
        .forEach(
            (body, words) ->
                assertThat(api.call("POST", path + "/observations", body).error(400))
                    .contains(words));
    assertThat(api.call("POST", path + "/rewards", good).error(400)).contains("/observations");
    assertThat(api.call("POST", path + "/observations", good.repeat(100_001)).error(413))
        .contains("100,000");
    assertThat(
            api.call(
                    "PUT",
                    path,
                    HttpRequest.BodyPublishers.ofInputStream(
                        () -> new ByteArrayInputStream(new byte[1_000_001])))
                .error(413))
        .contains("1,000,000");
    assertThat(api.call("PUT", path, SPEC.replace("total", "totl")).error(400))
        .contains("Did you mean 'total'");
    assertThat(api.call("PUT", path, "{learner: other, items: [a], set: {total: 1}}").error(400))
        .contains("Make them the same");
    assertThat(
            api.call(
                    "PUT",
                    path,
                    "{set: {kind: flow, edges: pom.xml, source: a, sink: b, total: 1}}")
                .error(400))
        .contains("Give the list itself");
    assertThat(api.get(path + "/history?limit=0").error(400)).contains("1 to 1000");
    assertThat(api.call("POST", "v1/learners/carefull/observations", good).error(404))
        .contains("PUT");
    assertThat(api.call("POST", path, "").error(405)).contains("openapi");
    assertThat(api.get(path).expect(200).object("status").map())
        .containsEntry("used", 0L)
        .containsEntry("rejected", 0L);

    api.call("POST", path + "/observations", "{'values': {'tvv': 1}}").expect(202);
    await()
        .untilAsserted(
            () ->
                assertThat(api.get("v1/rejected?learner=careful").json().objects("rejected"))
                    .singleElement()
                    .satisfies(
                        each -> {
                          assertThat(each.text("reason")).contains("Did you mean 'tv'");
                          assertThat(each.text("sample")).isEqualTo("{\"values\": {\"tvv\": 1}}");
                        }));
  }

  @Test
  void aLargeRequestThatIsSentAgainCountsOnce() {
    api.put("retried", SPEC.replace("{items", "{algorithm: {block: 5000}, items"));
    String body =
        IntStream.range(0, 12_000)
            .mapToObj(n -> "{'id': 'e" + n + "', 'values': [1, 2]}\n")
            .collect(Collectors.joining());
    api.call("POST", "v1/learners/retried/observations", body).expect(202);
    api.call("POST", "v1/learners/retried/observations", body).expect(202);
    Fields status =
        await()
            .atMost(Duration.ofMinutes(1))
            .until(
                () -> api.get("v1/learners/retried").expect(200).object("status"),
                each -> each.whole("used") + each.whole("repeated") == 24_000);
    assertThat(status.whole("used")).isEqualTo(12_000);
  }

  @Test
  void aParameterIsHonouredOrRefused() {
    api.put("asked", SPEC);
    String path = "v1/learners/asked/decision";
    api.call("POST", "v1/learners/asked/observations", "{'values': [1, 2]}").expect(202);
    api.awaitBlock("asked", 2);
    assertThat(api.get(path + "?block=2&_=17").expect(200).whole("block")).isEqualTo(2);
    assertThat(api.get(path + "?block=1").error(404)).contains("history?after=0&before=2");
    assertThat(api.get(path + "?block=5").error(404)).contains("is of block 2");
    assertThat(api.get(path + "?block=2&period=1").error(400)).contains("either");
    assertThat(api.get(path + "?blok=2").error(400)).contains("Did you mean 'block'");
    assertThat(api.get(path + "?block=2&block=1").error(400)).contains("twice");
    assertThat(api.get(path + "?name=other").error(400)).contains("/-?name=");
    assertThat(api.call("DELETE", "v1/learners/asked?dry_run", "").error(400)).contains("dry_run");
    api.get(path).expect(200);
  }

  @ParameterizedTest
  @MethodSource("awkwardNames")
  void anyNameOfUpTo200CharactersCanBeOpened(String name) {
    String query = "?name=" + URLEncoder.encode(name, UTF_8);
    assertThat(api.call("PUT", "v1/learners/-" + query, SPEC).status()).isBetween(201, 202);
    String event = "{'id': '%s', 'values': {'%s': 1}}".formatted(name, name);
    api.call("POST", "v1/learners/-/observations" + query, event).expect(202);
    assertThat(api.get("v1/learners/-/decision" + query).expect(200).text("learner"))
        .isEqualTo(name);
    await()
        .untilAsserted(
            () ->
                assertThat(
                        api.get("v1/rejected" + query.replace("name", "learner"))
                            .expect(200)
                            .objects("rejected"))
                    .singleElement()
                    .satisfies(
                        each -> {
                          assertThat(each.text("key")).isEqualTo(name);
                          assertThat(each.text("reason")).contains("not an item");
                        }));
    assertThat(api.call("PUT", Api.of(name + "x".repeat(200)), SPEC).error(400)).contains("200");
  }

  static List<String> awkwardNames() {
    return List.of("..", "🍞".repeat(200));
  }

  @Test
  void aTokenWithAPrefixSeesOnlyItsLearnersAndItsChangesAreLogged(@TempDir Path directory)
      throws IOException {
    Path tokens =
        Files.writeString(
            directory.resolve("tokens"), "north manage north-* the-token-of-the-north");
    List<String> log = new CopyOnWriteArrayList<>();
    try (ApiServer web =
        new ApiServer(new Access(Access.LOOPBACK, 0, null, tokens, null), log::add)) {
      served.runtime().attach(web);
      Api north = new Api(web.address(), "Authorization", "Bearer the-token-of-the-north");
      api.put("northern", SPEC);
      north.put("north-1", SPEC);
      for (String name : List.of("northern", "north-1")) {
        api.call("POST", Api.of(name) + "/observations", "{'values': {'web': 1}}").expect(202);
      }
      await().until(() -> api.get("v1/rejected?learner=northern").body().contains("web"));
      await().until(() -> north.get("metrics").body().contains("{outcome=\"rejected\"} 1.0"));
      assertThat(north.get("metrics").body())
          .contains("pobga_prefix_learners 1.0")
          .doesNotContain("pobga_events_total");
      assertThat(north.get("v1/rejected").expect(200).objects("rejected"))
          .extracting(each -> each.text("key"))
          .containsExactly("north-1");
      Fields page = north.get("v1/learners?after=a").expect(200);
      assertThat(page.objects("learners"))
          .extracting(each -> each.text("learner"))
          .containsExactly("north-1");
      assertThat(page.whole("total")).isOne();
      assertThat(north.get("v1/learners?after=north-1").expect(200).objects("learners")).isEmpty();
      north.get("v1/rejected?learner=northern").expect(403);

      north.call("DELETE", "v1/learners/north-1", "").expect(200);
      assertThat(log).hasSize(3).noneMatch(line -> line.contains("the-token"));
      assertThat(log.get(1))
          .contains("token 'north' from 127.0.0.1 ")
          .endsWith("the spec of \"north-1\".");
      assertThat(log.get(2))
          .endsWith("token 'north' from 127.0.0.1 deleted the spec of \"north-1\".");
    }
  }

  @Test
  void stalledUploadsHoldUpNobody() throws IOException {
    api.put("patient", SPEC);
    String path = "v1/learners/patient/observations";
    List<Socket> stalled = new ArrayList<>();
    try {
      for (int n = 0; n < 300; n++) {
        stalled.add(new Socket(InetAddress.getLoopbackAddress(), served.web().port()));
        // Some get far enough to take the places for large bodies.
        stalled
            .get(n)
            .getOutputStream()
            .write(
                ("POST /"
                        + path
                        + " HTTP/1.1\r\nHost: localhost\r\nContent-Length: 1000000\r\n\r\n"
                        + " ".repeat(n < 20 ? 80_000 : 1))
                    .getBytes(UTF_8));
      }
      api.get("v1/learners/patient/decision").expect(200);
      api.call("POST", path, "{'values': [1, 2]}").expect(202);
      api.call("POST", path, "{'values': [1, 2]}" + " ".repeat(500_000)).expect(202);
    } finally {
      for (Socket each : stalled) {
        each.close();
      }
    }
  }

  @Test
  void aSenderWhoWritesAllBeforeReadingIsToldWhyItsBodyWasRefused() throws IOException {
    String mebibyte = " ".repeat(1 << 20);
    String declared = "Content-Length: " + (20 << 20) + "\r\n\r\n" + mebibyte.repeat(20);
    String chunked =
        "Transfer-Encoding: chunked\r\n\r\n"
            + ("100000\r\n" + mebibyte + "\r\n").repeat(20)
            + "0\r\n\r\n";
    assertThat(statusOfPosting("x/observations", declared)).isEqualTo(413);
    assertThat(statusOfPosting("x/observations", chunked)).isEqualTo(413);
    assertThat(statusOfPosting("x/observations", "Origin: http://other.example\r\n" + declared))
        .isEqualTo(403);
    assertThat(statusOfPosting("x/observation", declared)).isEqualTo(404);
    assertThat(statusOfPosting("x/plan", "Expect: 100-continue\r\nContent-Length: 9000000\r\n\r\n"))
        .isEqualTo(413);
  }

  private static int statusOfPosting(String path, String rest) throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), served.web().port())) {
      socket
          .getOutputStream()
          .write(
              ("POST /v1/learners/" + path + " HTTP/1.1\r\nHost: localhost\r\n" + rest)
                  .getBytes(UTF_8));
      return Integer.parseInt(
          new String(socket.getInputStream().readNBytes(12), UTF_8).substring(9));
    }
  }

  @Test
  void aNetworkGivesItsGraphAndPointsToItsAgents() {
    api.put("ring", "{items: [a, b], set: {total: 10}, network: {agents: 3}}");
    api.awaitBlock("ring@2", 1);
    Fields network = api.get("v1/learners/ring").expect(200).object("network");
    assertThat(Json.write(network.map().get("edges"))).isEqualTo("[[0,1],[0,2],[1,2]]");
    assertThat(network.number("disagreement")).isZero();
    assertThat(api.get("v1/learners/ring/decision").error(400)).contains("'ring@1'");
    assertThat(api.get("v1/learners/ring@4").error(404)).contains("no agent");
    assertThat(api.call("DELETE", "v1/learners/ring@1", "").error(400)).contains("network.agents");
  }

  @Test
  void theDescriptionIsValidAndEachOfItsRoutesIsServed() {
    SwaggerParseResult parsed = new OpenAPIV3Parser().readContents(api.get("openapi.json").body());
    assertThat(parsed.getMessages()).isEmpty();
    assertThat(parsed.getOpenAPI().getPaths()).hasSize(24);
    parsed
        .getOpenAPI()
        .getPaths()
        .forEach(
            (path, item) ->
                item.readOperationsMap()
                    .forEach(
                        (method, operation) -> {
                          Api.Reply reply =
                              api.call(
                                  finite(method.name(), path),
                                  path.substring(1).replace("{name}", "nobody"),
                                  "");
                          assertThat(reply.body()).as(path).doesNotContain("no route");
                          assertThat(operation.getResponses())
                              .as(path)
                              .containsKey(Integer.toString(reply.status()));
                          assertTakesOnlyItsParameters(method.name(), path, operation);
                        }));
    Map<?, ?> described =
        parsed.getOpenAPI().getComponents().getSchemas().get("Decision").getProperties();
    api.put(
        "forecast",
        "{items: [a, b], set: {total: 9}, feedback: rewards, algorithm: {every: day}, pace: {total:"
            + " 90, per: week}}");
    assertThat(api.get("v1/learners/forecast/decision").json().map().keySet())
        .isEqualTo(described.keySet());
    described.keySet().removeAll(List.of("period", "expected", "pace", "curves"));
    api.put("described", SPEC);
    assertThat(api.get("v1/learners/described/decision").json().map().keySet())
        .isEqualTo(described.keySet());
  }

  private static void assertTakesOnlyItsParameters(
      String method, String path, Operation operation) {
    String start = path.substring(1).replace("{name}", "nobody");
    if (!start.isEmpty()) {
      assertThat(api.call(method, start + "?unknown=1", "").error(400)).contains("no parameter");
    }
    for (Parameter each :
        Objects.requireNonNullElse(operation.getParameters(), List.<Parameter>of())) {
      if (!each.getIn().equals("header")) {
        // A wrong start keeps a stream from beginning.
        String also = path.equals(STREAM) ? "&start=x" : "";
        assertThat(api.call(method, start + "?" + each.getName() + "=x" + also, "").body())
            .doesNotContain("no parameter");
      }
    }
  }

  private static String finite(String method, String path) {
    return path.equals(STREAM) ? "HEAD" : method;
  }

  @Test
  void aStreamStartsWithThePlansInForceAndResumesAfterAnyEvent() throws IOException {
    for (String name : List.of("sse-a", "sse-b", "sse-c", "sse")) {
      api.put(name, SPEC);
    }
    String event = "{'values': [9, 1]}\n";
    api.call("POST", "v1/learners/sse-a/observations", event).expect(202);
    Fields inForce = api.awaitBlock("sse-a", 2);
    List<Subscription.Sent> all = new ArrayList<>();
    try (Subscription stream = new Subscription(api, "prefix=sse-", "");
        Subscription onlyNew = new Subscription(api, "learner=sse-b&start=new", "")) {
      all.addAll(stream.until("new decisions follow"));
      assertThat(all)
          .map(Subscription.Sent::brief)
          .containsExactlyInAnyOrder("sse-a 2", "sse-b 1", "sse-c 1");
      assertThat(all).map(Subscription.Sent::data).contains(inForce);
      for (String name : List.of("sse", "sse-a", "sse-b")) {
        api.call("POST", Api.of(name) + "/observations", event.repeat(2)).expect(202);
      }
      api.call("DELETE", "v1/learners/sse-c", "").expect(200);
      all.addAll(stream.take(5));
      assertThat(all.subList(3, 8))
          .map(Subscription.Sent::brief)
          .containsExactlyInAnyOrder("sse-a 3", "sse-a 4", "sse-b 2", "sse-b 3", "sse-c retired");
      assertThat(onlyNew.take(2))
          .map(Subscription.Sent::brief)
          .containsExactly("sse-b 2", "sse-b 3");
    }
    for (int taken : List.of(1, 3, 5)) {
      try (Subscription again = new Subscription(api, "prefix=sse-", all.get(taken - 1).id())) {
        assertThat(again.take(8 - taken))
            .map(Subscription.Sent::brief)
            .containsExactlyInAnyOrderElementsOf(
                all.stream().skip(taken).map(Subscription.Sent::brief).toList());
      }
    }
    assertThat(api.get("v1/decisions?last_event_id=7").error(400)).contains("not an event's id");
    assertThat(api.get("v1/decisions?last_event_id=z" + all.get(7).id()).error(410))
        .contains("another deployment");
    assertThat(api.get("v1/decisions?last_event_id=" + all.get(7).id() + "zzzz").error(410))
        .contains("no longer has");
  }

  @Test
  void aStreamKeepsToItsTokenAndEndsWhenThatIsWithdrawn(@TempDir Path directory)
      throws IOException {
    Path tokens =
        Files.writeString(directory.resolve("tokens"), "south read south-* the-token-of-the-south");
    api.put("south-1", SPEC);
    api.put("southern", SPEC);
    try (ApiServer web = new ApiServer(new Access(Access.LOOPBACK, 0, null, tokens, null))) {
      served.runtime().attach(web);
      Api south = new Api(web.address(), "Authorization", "Bearer the-token-of-the-south");
      for (String route : List.of("v1/decisions", "v1/plans.csv")) {
        south.get(route + "?learner=southern").expect(403);
        south.get(route + "?prefix=southe").expect(403);
      }
      assertThat(south.get("v1/plans.csv?prefix=sou").body()).contains("south-1").hasLineCount(3);
      try (Subscription stream = new Subscription(south, "", "")) {
        assertThat(stream.until("new decisions follow"))
            .map(Subscription.Sent::brief)
            .containsExactly("south-1 1");
        Files.writeString(tokens, "");
        assertThat(stream.until("ended: send one of the service's tokens")).isEmpty();
      }
    }
  }

  @Test
  void theTableHasEveryDigitThePeriodAndNoFormula() {
    api.put("table-b", "{items: ['=1+1', 'x,y', z], set: {total: 100, spend: exactly}}");
    api.put(
        "table-a",
        "{items: [a], set: {total: 0.00000001, spend: exactly}, reward: {model: demand}, algorithm:"
            + " {every: day, timezone: Asia/Tokyo, clock_from: 2026-03-01}, forecast: {lead: 2}}");
    api.put("table-c", SPEC);
    api.call("DELETE", "v1/learners/table-c", "").expect(200);
    await().until(() -> api.get("v1/learners?match=table-a").body().contains("Tokyo"));
    Map<String, Double> amounts = api.get("v1/learners/table-b/decision").json().numbers("amounts");
    String table = api.get("v1/plans.csv?prefix=table-").body();
    assertThat(table.lines().map(line -> line.replaceFirst(",\\d+,[-\\d]+T[:\\d]+Z$", "")))
        .containsExactly(
            "learner,period,item,amount,expected,low,high,block,decided",
            "table-a,2026-03-03,a,0.00000001,,,",
            "table-b,,'=1+1," + amounts.get("=1+1") + ",,,",
            "table-b,,\"x,y\"," + amounts.get("x,y") + ",,,",
            "table-b,,z," + amounts.get("z") + ",,,");
    assertThat(Run.ok(TestBroker.on(cluster, "show", "--csv", "--starts-with", "table-")).out())
        .isEqualTo(table);
    api.get("v1/plans.csv?learner=table-c").expect(404);
  }

  @Test
  void aSilentLearnerSaysSoWithNoFurtherEvent() {
    api.put("silent", SPEC.replace("}}", "}, guard: {max_silence: 1s}}"));
    await().until(() -> api.get("metrics").body().contains("pobga_learners_silent 1.0"));
    for (String path : List.of("v1/learners/silent", "v1/learners?match=silent")) {
      assertThat(api.get(path).body()).containsPattern("\"silent_for\":\\d{4}");
    }
    assertThat(Run.ok(TestBroker.on(cluster, "show", "silent")).out())
        .contains("It has heard nothing for ");
  }

  @Test
  void everyMetricThatAnAlertNamesIsServed() throws IOException {
    String rules =
        Files.readString(
            Path.of(System.getProperty("pobga.root", ".."), "examples/prometheus/alerts.yml"));
    api.get("v1/learners").expect(200);
    String metrics = api.get("metrics").body();
    assertThat(
            Pattern.compile("(pobga|process)_\\w+")
                .matcher(rules)
                .results()
                .map(named -> named.group())
                // Only a service that runs a source has these.
                .filter(name -> !name.startsWith("pobga_source_"))
                .distinct())
        .hasSizeGreaterThan(8)
        .allSatisfy(name -> assertThat(metrics).containsPattern("(?m)^" + name + "[ {]"));
  }

  @Test
  void metricsCountEventsAndNameNoLearner() {
    api.put("counted-one", SPEC);
    api.call("POST", "v1/learners/counted-one/observations", "{'values': [1, 2]}").expect(202);
    api.awaitBlock("counted-one", 2);
    assertThat(api.get("metrics").body())
        .containsPattern("pobga_events_total\\{outcome=\"used\"} [1-9]")
        .contains("pobga_ready 1.0", "pobga_partitions_active 4.0", "pobga_lag_records")
        .doesNotContain("counted-one");
  }

  @Test
  void withoutATokenOtherSitesAreRefused() throws IOException {
    assertThat(
            served
                .api("Origin", "http://other.example")
                .call("PUT", "v1/learners/x", SPEC)
                .error(403))
        .contains("--token");
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), served.web().port())) {
      socket
          .getOutputStream()
          .write(
              "GET /v1/learners HTTP/1.0\r\nHost: localhost.other.example\r\n\r\n".getBytes(UTF_8));
      assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
          .startsWith("HTTP/1.1 403");
    }
    Run run = Run.of("serve", "--host", "0.0.0.0");
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains("--token");
  }

  @Test
  void beforeTheServiceItIsLiveButNotReady() {
    try (ApiServer web = new ApiServer(new Access(Access.LOOPBACK, 0, null))) {
      Api early = new Api(web.address());
      early.get("health/live").expect(200);
      early.get("health/ready").expect(503);
      assertThat(early.call("HEAD", "health/ready", "").status()).isEqualTo(503);
      assertThat(early.get("v1/learners/x/decision").error(503)).contains("starting");
      assertThat(Run.of("serve", "--port", web.port()).err()).contains("Give another --port");
    }
  }

  @Test
  void anyInstanceAnswersAndNoneSays404WhilePartitionsMove() {
    Cluster shared = TestBroker.newCluster();
    List<String> names = IntStream.range(0, 8).mapToObj(n -> "learner-" + n).toList();
    try (Served second = withLearnersLeftBehind(shared, names)) {
      Api with = second.api("Authorization", "Bearer open-sesame");
      for (String name : names) {
        await()
            .atMost(Duration.ofMinutes(1))
            .until(() -> isAnswered(with.get(Api.of(name) + "/history")));
      }
      assertThat(second.api().get("v1/learners").error(401)).contains("Bearer");
      second.api("Authorization", "Bearer open").get("metrics").expect(401);
      second.api().get("health/live").expect(200);
    }
  }

  /** Starts two instances, asks both about every learner, and stops the first. */
  private static Served withLearnersLeftBehind(Cluster shared, List<String> names) {
    try (Served first = Served.on(shared, null)) {
      names.forEach(name -> first.api().put(name, SPEC));
      Served second = Served.on(shared, "open-sesame");
      Api with = second.api("Authorization", "Bearer open-sesame");
      for (Api each : List.of(first.api(), with)) {
        names.forEach(
            name ->
                await()
                    .atMost(Duration.ofMinutes(1))
                    .until(() -> isAnswered(each.get(Api.of(name) + "/decision"))));
      }
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> with.get("metrics").body().contains("pobga_partitions_active 2.0"));
      return second;
    }
  }

  private static boolean isAnswered(Api.Reply reply) {
    assertThat(reply.status()).as(reply.body()).isIn(200, 503);
    return reply.status() == 200;
  }
}
