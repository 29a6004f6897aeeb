package dev.pobga.logs.internal.read;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** A last row that changes how the earlier ones read must undo the single pass. */
class FirstPassTest {
  @Test
  void aLateDecimalCommaMakesEarlierPointsThousands() {
    assertThat(Samples.read("a;b\n1.234;2\n1,5;3\n", "")).isEqualTo("a b | 1234 2 | 1.5 3");
    assertThat(Samples.read("a;b\n1.234;2\n", "decimal=,")).isEqualTo("a b | 1234 2");
  }

  @Test
  void aLateDateSettlesTheOrderOfEarlierOnes() {
    assertThat(Samples.read("t,a\n2/1/2020,1\n1/2/2020,2\n1/13/2020,3\n", "time=t"))
        .isEqualTo("a | 2 | 3 | 1");
    assertThat(Samples.read("t,a\n2/1/2020,1\n1/2/2020,2\n13/1/2020,3\n", "time=t"))
        .isEqualTo("a | 1 | 3 | 2");
  }

  @Test
  void aLateFractionIsOrderedAmongWholeTimes() {
    assertThat(Samples.read("t,a\n100001,1\n100000,2\n100000.5,3\n", "time=t"))
        .isEqualTo("a | 2 | 3 | 1");
  }

  @Test
  void aColumnThatStaysBlankIsLeftOut() {
    assertThat(Samples.read("a,b,c\n1,,2\n3,,4\n", "")).isEqualTo("a c | 1 2 | 3 4");
  }

  @Test
  void aLongLogIsReadAgainOnTheSameGrounds() {
    String keys = "time=t;item=i;value=v";
    assertThat(Samples.read("t;i;v\n2020-01-01;b;1.234\n2020-01-01;a;1,5\n", keys))
        .isEqualTo("a b | 1.5 1234");
    assertThat(Samples.read("t;i;v\n2020-01-01;b;1.234\n", keys + ";decimal=,"))
        .isEqualTo("b | 1234");
    assertThat(Samples.read("t,i,v\n2/1/2020,b,1\n1/2/2020,a,2\n1/13/2020,b,3\n", keys))
        .isEqualTo("a b | 2 0 | 0 3 | 0 1");
    assertThat(Samples.read("t,i,v\n2/1/2020,b,1\n1/2/2020,a,2\n13/1/2020,b,3\n", keys))
        .isEqualTo("a b | 0 1 | 0 3 | 2 0");
    assertThat(Samples.read("t,i,v\n100001,a,1\n100000,a,2\n100000.5,a,3\n", keys))
        .isEqualTo("a | 2 | 3 | 1");
  }
}
