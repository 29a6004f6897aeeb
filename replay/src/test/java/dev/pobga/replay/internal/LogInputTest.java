package dev.pobga.replay.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.logs.internal.read.Log;
import dev.pobga.logs.internal.read.Logs;
import dev.pobga.logs.internal.table.LogBytes;
import dev.pobga.logs.internal.table.LogFiles;
import dev.pobga.spec.internal.SpecFile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LogInputTest {
  private static LogInput.Hash hash(String csv) {
    SpecFile spec = SpecFile.parse("spec", "learner: a\nset: {total: 1}");
    try (LogBytes source = LogBytes.of(new ByteArrayInputStream(csv.getBytes(UTF_8)), "log");
        Log log = Logs.open(source, spec.log(), null)) {
      return new LogInput(LogFiles.one("topic:a"), true, null).hash(List.of(log));
    }
  }

  @Test
  void aLogThatIsNoFileIsKnownByItsRounds() {
    LogInput.Hash hash = hash("a,b\n1,2\n3,4\n");
    assertThat(hash.ofRounds()).isTrue();
    assertThat(hash)
        .isEqualTo(hash("a;b\n1.0;2\n3;4\n"))
        .isNotEqualTo(hash("a,b\n3,4\n1,2\n"))
        .isNotEqualTo(hash("a,c\n1,2\n3,4\n"));
  }

  @Test
  void theHashOfManyFilesCoversEach(@TempDir Path folder) throws IOException {
    List<String> files =
        List.of(
            Files.writeString(folder.resolve("a"), "1").toString(),
            Files.writeString(folder.resolve("b"), "2").toString());
    assertThat(new LogInput(new LogFiles("both", files), true, null).hash(List.of()).sha256())
        .isEqualTo(
            DigestUtils.sha256Hex(
                DigestUtils.sha256Hex("1") + "\n" + DigestUtils.sha256Hex("2") + "\n"));
  }
}
