package dev.pobga.schemas.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.algorithm.Iterates;
import dev.pobga.core.internal.consensus.AgentState;
import dev.pobga.spec.internal.json.Json;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class AgentStatesTest {
  private static final AgentState STATE =
      new AgentState(
          "Łódź",
          1,
          2,
          3,
          Long.MIN_VALUE,
          5,
          6,
          true,
          new Iterates(new double[] {1, 2.5}, new double[] {-3, 4}, new double[0]));

  @Test
  void writesWhatAvrosOwnWriterDoesAndReadsItBack() {
    byte[] generic =
        AvroSchema.AGENT_STATE.encode(
            Json.object(
                "agent",
                "Łódź",
                "block",
                1L,
                "born",
                2L,
                "sequence",
                3L,
                "terms",
                Long.MIN_VALUE,
                "epoch",
                5L,
                "round",
                6L,
                "busy",
                true,
                "x",
                List.of(1.0, 2.5),
                "y",
                List.of(-3.0, 4.0),
                "pace",
                List.of()));
    assertThat(AgentStates.encode(STATE)).isEqualTo(generic);
    assertThat(AgentStates.decode(generic)).usingRecursiveComparison().isEqualTo(STATE);
  }

  @Test
  void readsAnArrayThatWasWrittenInSeveralBlocks() {
    AvroOut out = upToTheArrays();
    out.whole(2).number(1).number(2).whole(-1).whole(Double.BYTES).number(3).whole(0);
    assertThat(AgentStates.decode(out.whole(0).whole(0).finish()).state().x())
        .containsExactly(1, 2, 3);
  }

  @Test
  void refusesARecordThatIsCutShortOrClaimsMoreThanItHolds() {
    byte[] whole = AgentStates.encode(STATE);
    for (int length = 0; length < whole.length; length++) {
      assertRefused(Arrays.copyOf(whole, length));
    }
    for (long claimed : new long[] {1L << 30, Long.MAX_VALUE, Long.MIN_VALUE}) {
      assertRefused(upToTheArrays().whole(claimed).number(1).finish());
      assertRefused(new AvroOut(AvroSchema.AGENT_STATE.version(1), 0).whole(claimed).finish());
    }
  }

  private static AvroOut upToTheArrays() {
    AvroOut out = new AvroOut(AvroSchema.AGENT_STATE.version(1), 0).text("a");
    return out.whole(1).whole(1).whole(1).whole(1).whole(1).whole(1).flag(false);
  }

  private static void assertRefused(byte[] bytes) {
    assertThatThrownBy(() -> AgentStates.decode(bytes)).isInstanceOf(InvalidInputException.class);
  }
}
