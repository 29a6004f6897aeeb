package dev.pobga.spec.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class TemplateTest {
  private final Template template =
      new Template(
          SpecFile.parse(
              "spec", "{learner: stock, items: [a], set: {total: 1}, log: {learner: p}}"));

  @Test
  void namesAreValidAndDistinct() {
    String most = "x".repeat(199);
    List<String> values =
        List.of(
            "tea",
            "Tea",
            "a b",
            "a\tb",
            "a@b",
            "a~40b",
            "a/b",
            "a%2Fb",
            "茶",
            most + "a",
            most + "b",
            "@".repeat(200),
            "🍵".repeat(100),
            "x" + "🍵".repeat(99));
    assertThat(values.stream().map(value -> template.specOf(value).resolve().learner()))
        .doesNotHaveDuplicates()
        .allMatch(name -> UTF_8.newEncoder().canEncode(name))
        .contains("stock.tea", "stock.a b", "stock.a~40b", "stock.a~7E40b", "stock.茶");
    assertThat(Template.isOne(template.file())).isTrue();
    assertThat(Template.isOne(template.specOf("tea"))).isFalse();
  }
}
