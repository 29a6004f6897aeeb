package dev.pobga.spec.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextDecoderTest {
  /** Statistical detectors take some of these for Greek, Chinese or Central European text. */
  private static final List<String> NAMES =
      List.of("thé", "Größe", "niño", "São", "Århus", "Øl", "€5", "£", "œuf", "it’s", "µg", "½");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "UTF-8",
        "windows-1252",
        "UTF-16",
        "UTF-16LE",
        "UTF-16BE",
        "x-UTF-16LE-BOM",
        "X-UTF-32LE-BOM",
        "X-UTF-32BE-BOM"
      })
  void aFileWithOneAccentedNameIsReadAsItWasWritten(String charset) {
    for (String name : NAMES) {
      for (String text : List.of("items: [" + name + ", b]\n", (name + ",3\n").repeat(2000))) {
        assertThat(TextDecoder.decode(text.getBytes(Charset.forName(charset)))).isEqualTo(text);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16LE", "UTF-16BE"})
  void utf16WithoutAMarkMayBeMostlyInAnotherScript(String charset) {
    String text = "items: [" + "緑茶".repeat(40) + "]";
    assertThat(TextDecoder.decode(text.getBytes(Charset.forName(charset)))).isEqualTo(text);
  }

  @Test
  void aSingleNulOrAnUnusualByteOrderIsNotUnicode() {
    assertThat(TextDecoder.detect("a\0,b\n1,2\n".getBytes(UTF_8))).isNull();
    assertThat(TextDecoder.detect(new byte[] {0, 0, (byte) 0xff, (byte) 0xfe})).isNull();
    assertThat(TextDecoder.detect(new byte[0])).isNull();
  }
}
