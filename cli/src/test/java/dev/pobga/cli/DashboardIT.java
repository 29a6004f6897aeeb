package dev.pobga.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.pobga.spec.internal.json.Fields;
import dev.pobga.streams.internal.http.Access;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("alone")
class DashboardIT {
  private static final String MARKUP = "<img src=x onerror=alert(1)>";

  private static final String TOKEN = "open-sesame";
  private static final String READER = "may-only-read-plans";

  @TempDir static Path directory;

  private static Served served;
  private static Api api;
  private static Browser browser;

  @BeforeAll
  static void start() throws IOException {
    Path tokens = directory.resolve("tokens.txt");
    Files.writeString(tokens, "analysts read * " + READER);
    browser = new Browser();
    browser.downloadTo(directory);
    served =
        Served.behind(TestBroker.newCluster(), new Access(Access.LOOPBACK, 0, TOKEN, tokens, null));
    api = served.api("Authorization", "Bearer " + TOKEN);
    browser.open(URI.create(api.base()));
    shows("#login", "needs its token");
    browser.type("#login input", "пароль\n");
    shows("#login", "That cannot be a token");
    browser.type("#login input", "wrong\n");
    shows("#login", "does not accept that token");
    browser.type("#login input", TOKEN + "\n");
    shows("main", "There are no learners yet");
  }

  @AfterAll
  static void stop() {
    if (served != null) {
      served.close();
      browser.close();
    }
  }

  private static void shows(String selector, String... texts) {
    await()
        .atMost(Duration.ofSeconds(40))
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(50))
        .ignoreExceptions()
        .untilAsserted(
            () -> assertThat(String.join("\n", browser.texts(selector))).contains(texts));
  }

  private static void open(String learner) {
    browser.open(URI.create(api.base() + "#/learners/" + learner));
  }

  private static void observe(String learner, String events) {
    api.call("POST", Api.of(learner) + "/observations", events).expect(202);
  }

  private static void useToken(String token) {
    browser.press("#forget");
    shows("#login", "needs its token");
    browser.type("#login input", token + "\n");
    shows("#connection", "Live");
  }

  private static void assertFitsAPhone() {
    browser.setWidth(390);
    try {
      String overflows =
          "return [...document.querySelectorAll('html, section, table, tr')]"
              + ".filter(each => each.scrollWidth > each.clientWidth + 1 && each.clientWidth)"
              + ".map(each => each.id || each.tagName)";
      await().untilAsserted(() -> assertThat((List<?>) browser.run(overflows)).isEmpty());
    } finally {
      browser.setWidth(0);
    }
  }

  @Test
  void aLearnerIsFollowedLiveAndItsNamesStayText() {
    String name = "ads " + MARKUP;
    api.put(
        name,
        "{items: ['"
            + MARKUP
            + "', radio], set: {total: 100, max: {radio: 20}, spend: exactly}, reward: {model:"
            + " demand}}");
    browser.open(URI.create(api.base()));
    shows("#learners", name, "running");
    browser.run(
        "[...document.querySelectorAll('#learners a')].find(a =>"
            + " a.text.startsWith('ads')).click()");
    shows("#items", MARKUP, "80", "at its cap");
    shows("#limits", "The whole total is used");
    shows("#gain", "no gain to report yet");
    browser.type("#whatif [name=item]", "half typ");

    api.call(
            "POST",
            Api.of(name) + "/observations",
            "{'values': [10, 50]}\n".repeat(41) + "{'values': {'<b>x</b>': 1}}")
        .expect(202);
    shows(".tiles", "42\nblock", "41\nevents used", "1\nrejected");
    shows("#rejected", "names '<b>x</b>', which is not an item");
    shows("#gain", "Over 41 rounds these plans earned the same as the even split.");
    assertThat(browser.run("return document.activeElement.value")).isEqualTo("half typ");
    shows("#plans .u-legend", MARKUP, "radio");
    for (String plot : List.of("#plans", "#rewards")) {
      String bluePixels =
          "const c = document.querySelector('"
              + plot
              + " canvas'), d = c.getContext('2d').getImageData(0, 0, c.width, c.height).data;"
              + " return d.filter((v, i) => i % 4 == 2 && v > d[i - 2] + 100).length";
      assertThat((Long) browser.run(bluePixels)).as(plot).isGreaterThan(200);
    }
    assertThat(browser.texts("main img, main b")).isEmpty();
    assertThat(browser.problems()).isEmpty();
    assertThat(browser.requests()).isNotEmpty().allMatch(url -> url.startsWith(api.base()));
    assertThat((String) browser.run("return document.documentElement.outerHTML"))
        .doesNotContain("open-sesame");
  }

  @Test
  void aDayIsExplainedTriedChangedAndPaused() {
    api.put(
        "bread",
        "{description: Loaves, items: [mall, dock, park], set: {total: 90, spend: exactly, unit:"
            + " 1}, reward: {model: demand}, forecast: {}, algorithm: {every: day, grace: 0s,"
            + " timezone: Pacific/Auckland, clock_from: 2027-03-01}}");
    for (int day = 1; day <= 5; day++) {
      observe(
          "bread",
          "{'time': '2027-03-0%dT00:00:00Z', 'values': [60, 20, 10]}\n{'time': '2027-03-0%1$dT11:00:00Z'}"
              .formatted(day));
    }
    open("bread");
    shows("#items", "Plan for Saturday 6 March 2027", "Fri 5 Mar");
    shows("#subtitle", "Loaves");
    assertThat(
            api.call("PUT", Api.of("bread"), "{description: " + "x".repeat(501) + "}").error(400))
        .contains("description", "500 characters");
    shows("#gain", "Over 5 days these plans earned", "more than the even split");
    shows("#actual", "of 4 results");

    browser.type("#whatif [name=item]", "mall");
    browser.type("#whatif [name=min]", "91\n");
    shows("#whatif .outcome", "cannot be met");
    browser.run("document.querySelector('#whatif form').reset()");
    browser.type("#whatif [name=item]", "mall");
    browser.type("#whatif [name=max]", "7\n");
    shows("#tried", "What the plan for Saturday 6 March 2027 would be");
    assertThat(browser.texts("#tried tbody .amount")).contains("7");
    shows("#outlooks", "There are none");
    browser.press("#whatif [value=add]");
    shows("#outlooks", "Sat 6 Mar", "mall at most 7");
    shows("#why", "An outlook changed", "less: an outlook caps it at 7.");

    browser.press("#pause");
    shows("#notices", "This learner is paused");
    useToken(READER);
    browser.press("#pause");
    shows(".outcome", "Your token may not resume a learner", "has the scope read");
    useToken(TOKEN);
    browser.press("#pause");
    shows("#why", "Someone ended the pause");
    assertFitsAPhone();
  }

  @Test
  void aWidePlanIsExactSummedAndLeavesWhole() throws IOException {
    String items = IntStream.range(1, 250).mapToObj(n -> "Shop" + n).collect(joining(", "));
    api.put(
        "wide",
        "{items: [%s, '=1+1'], set: {total: 997.5, spend: exactly, min: {'=1+1': 499.5}, max: {'=1+1': 499.5}}}"
            .formatted(items));
    open("wide");
    shows("#items tbody tr:first-child", "=1+1", "499.5");
    shows("#items tfoot", "240 other items 480", "Total 997.5");
    browser.type("#items [type=search]", "sHOP249");
    assertThat(browser.texts("#items tbody bdi")).containsExactly("Shop249");

    browser.run(
        "addEventListener('copy', event => window.copied ="
            + " event.clipboardData.getData('text/plain'))");
    browser.press("#items .copy");
    assertThat((String) browser.run("return copied"))
        .hasLineCount(251)
        .contains("wide\t'=1+1\t499.5");
    browser.press("#items .download");
    Path file = directory.resolve("wide-plan-1.csv");
    await().until(() -> Files.exists(file));
    assertThat(Files.readAllLines(file)).hasSize(251).contains("wide,'=1+1,499.5");
    assertFitsAPhone();
  }

  @Test
  void theListIsSortedSearchedAndSummedAndALossIsSaid() {
    String spec =
        "{items: [a, b], set: {total: 10}, reward: {model: demand}, algorithm: {block: 9, start:"
            + " %s}}";
    api.put("List.loses", spec.formatted("{a: 0, b: 10}"));
    api.put("List.wins", spec.formatted("{a: 8, b: 2}"));
    observe("List.loses", "{'values': [10, 0]}");
    observe("List.wins", "{'values': [10, 0]}\n{'values': [10, 0]}");
    open("List.loses");
    shows("#gain .sentence", "5 (100.0%) less than the even split");

    browser.open(URI.create(api.base()));
    shows("#gain", "than the even split");
    browser.type("[type=search]", "lIST.");
    await().until(() -> browser.texts("#learners a"), List.of("List.wins", "List.loses")::equals);
    shows("#learners", "+6 (+60.0%)", "−5 (−100.0%)");
    browser.press("#learners [value=gain]");
    await().until(() -> browser.texts("#learners a"), List.of("List.loses", "List.wins")::equals);
    assertFitsAPhone();

    Fields second = api.get("v1/learners?match=list.&sort=gain&limit=1&offset=1").expect(200);
    assertThat(second.objects("learners").get(0).text("learner")).isEqualTo("List.loses");
    assertThat(second.object("others").whole("used")).isEqualTo(2);
    assertThat(second.object("others").objects("gains").get(0).number("gain"))
        .isCloseTo(6, within(1e-9));
    assertThat(api.get("v1/learners?sort=size").error(400)).contains("name, gain");
    assertThat(api.get("v1/learners?offset=1").error(400)).contains("need sort");
  }

  @Test
  void thePageIsNotLiveWhileTextIsSelectedOrNoAnswerComes() {
    api.put("slow", "{items: [a, b], set: {total: 10}}");
    open("slow");
    shows("#connection", "Live");
    browser.run("getSelection().selectAllChildren(document.querySelector('#items'))");
    shows("#connection", "Not updating while text is selected");
    browser.run("getSelection().empty()");
    shows("#connection", "Live");
    browser.run("window.fetch = () => new Promise(() => {})");
    shows("#connection", "Waiting for the service. These figures are from");
  }

  @Test
  void aLearnerWhoseNameIsDotsOpens() {
    api.call("PUT", "v1/learners/-?name=.", "{items: [dot, dash], set: {total: 10}}");
    browser.open(URI.create(api.base() + "#/learners/."));
    shows("#items", "dot", "dash");
  }

  @Test
  void aNetworkShowsItsGraphItsDisagreementAndWhoIsSilent() {
    api.put(
        "shops",
        "{items: [a, b], set: {total: 10}, network: {agents: [north, south, east, west]}}");
    browser.open(URI.create(api.base() + "#/learners/shops"));
    shows("#silent", "Nobody is silent");
    shows(".tiles", "0\ndisagreement");
    assertThat(browser.texts("#graph circle")).hasSize(4);
    assertThat(browser.texts("#graph line")).hasSize(4);

    Map.of("north", "[9, 1]", "south", "[1, 9]", "east", "[5, 5]")
        .forEach(
            (agent, values) ->
                api.call(
                        "POST",
                        "v1/learners/shops@" + agent + "/gradients",
                        ("{'values': " + values + "}\n").repeat(60))
                    .expect(202));
    shows(".tiles", "180\nevents used");
    shows("#silent", "Silent: west");
    shows("#graph .bad text", "west");
    assertThat(browser.texts(".tiles div").get(1)).endsWith("disagreement").doesNotStartWith("0\n");
    assertThat(browser.problems()).isEmpty();

    browser.open(URI.create(api.base()));
    shows("#learners", "network of 4 agents");
    assertThat(browser.texts("#learners tbody tr"))
        .filteredOn(row -> row.contains("shops"))
        .singleElement()
        .asString()
        .endsWith(" 180 0 0");
  }
}
