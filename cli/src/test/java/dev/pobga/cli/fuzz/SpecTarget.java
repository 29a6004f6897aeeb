package dev.pobga.cli.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.spec.internal.LogOptions;
import dev.pobga.spec.internal.SpecFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Parses and resolves a spec, and checks that the service would read the same from its JSON. */
final class SpecTarget implements Target {
  static final String RELEASED = "cli/src/test/resources/release/inputs/replay";

  @Override
  public List<byte[]> seeds() throws IOException {
    List<byte[]> seeds = new ArrayList<>();
    for (String folder : List.of(RELEASED, "examples", "examples/account", "examples/two-sites")) {
      for (Path file : Target.files(folder, ".yaml")) {
        String text = Files.readString(file).replaceAll("(?m) *#.*", "");
        SpecFile spec = SpecFile.read(file);
        seeds.add((spec.items() == null ? text + "\nitems: [a, b, c]\n" : text).getBytes(UTF_8));
        if (spec.items() != null) {
          seeds.add(spec.toJson().getBytes(UTF_8));
        }
      }
    }
    for (String keys : StateTarget.SPECS) {
      seeds.add(StateTarget.yaml(keys).getBytes(UTF_8));
    }
    return seeds;
  }

  @Override
  public void read(byte[] input) {
    SpecFile file = SpecFile.parse("spec", input);
    Spec spec = file.resolve();
    String json = file.toJson();
    try {
      SpecFile sent = SpecFile.parse("its JSON", json);
      Spec again = sent.resolve();
      if (!sent.toJson().equals(json)
          || !again.keys().equals(spec.keys())
          || !again.items().names().equals(spec.items().names())
          || !Objects.equals(again.algorithm().every(), spec.algorithm().every())) {
        throw new AssertionError("The spec's JSON means something else: " + json);
      }
    } catch (InvalidInputException e) {
      throw new AssertionError("A valid spec's JSON is refused: " + json, e);
    }
    LogOptions unused = file.log();
  }
}
