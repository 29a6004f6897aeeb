package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("alone")
class DashboardIT {
  private static final String MARKUP = "<img src=x onerror=alert(1)>";

  private static Served served;
  private static Api api;
  private static Browser browser;

  @BeforeAll
  static void start() {
    browser = new Browser();
    served = Served.on(TestBroker.newCluster(), "open-sesame");
    api = served.api("Authorization", "Bearer open-sesame");
    browser.open(URI.create(api.base()));
    shows("#login", "needs its token");
    browser.type("#login input", "open-sesame\n");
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
        .ignoreExceptions()
        .untilAsserted(
            () -> assertThat(String.join("\n", browser.texts(selector))).contains(texts));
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
    shows("#items", MARKUP, "80");
    shows("#limits", "the total", "the most for radio");

    api.call(
            "POST",
            Api.of(name) + "/observations",
            "{'values': [10, 50]}\n".repeat(41) + "{'values': {'<b>x</b>': 1}}")
        .expect(202);
    shows(".tiles", "42\nblock", "41\nevents used", "1\nrejected");
    shows("#rejected", "names '<b>x</b>', which is not an item");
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
    shows("#silent", "nobody is silent");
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
    shows("#silent", "silent: west");
    shows("#graph .bad text", "west");
    assertThat(browser.texts(".tiles div").get(1)).endsWith("disagreement").doesNotStartWith("0\n");
    assertThat(browser.problems()).isEmpty();
  }
}
