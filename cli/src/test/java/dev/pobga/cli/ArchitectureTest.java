package dev.pobga.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses SOURCE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.pobga");

  @Test
  void importsPointOneWay() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("core")
        .definedBy("dev.pobga.core..")
        .layer("spec")
        .definedBy("dev.pobga.spec..")
        .layer("library")
        .definedBy("dev.pobga.library..")
        .layer("schemas")
        .definedBy("dev.pobga.schemas..")
        .layer("streams")
        .definedBy("dev.pobga.streams..")
        .layer("producers")
        .definedBy("dev.pobga.producers..", "dev.pobga.client..")
        .layer("logs")
        .definedBy("dev.pobga.logs..")
        .layer("simulation")
        .definedBy("dev.pobga.simulation..")
        .layer("replay")
        .definedBy("dev.pobga.replay..")
        .layer("cli")
        .definedBy("dev.pobga.cli..")
        .whereLayer("core")
        .mayNotAccessAnyLayer()
        .whereLayer("spec")
        .mayOnlyAccessLayers("core")
        .whereLayer("library")
        .mayOnlyAccessLayers("core", "spec")
        .whereLayer("schemas")
        .mayOnlyAccessLayers("core", "spec")
        .whereLayer("streams")
        .mayOnlyAccessLayers("core", "spec", "schemas")
        .whereLayer("producers")
        .mayOnlyAccessLayers("core", "spec", "schemas")
        .whereLayer("logs")
        .mayOnlyAccessLayers("core", "spec", "schemas", "producers")
        .whereLayer("simulation")
        .mayOnlyAccessLayers("core", "spec", "logs")
        .whereLayer("replay")
        .mayOnlyAccessLayers("core", "spec", "schemas", "producers", "logs")
        .check(SOURCE);
  }

  @Test
  void packagesHaveNoCycles() {
    slices().matching("dev.pobga.(**)").should().beFreeOfCycles().check(SOURCE);
  }

  @Test
  void theCoreKnowsNothingOfKafkaFilesOrClocks() {
    noClasses()
        .that()
        .resideInAPackage("dev.pobga.core..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache..", "java.io..", "java.nio.file..", "java.net..")
        .orShould()
        .dependOnClassesThat()
        .belongToAnyOf(java.time.Clock.class, Random.class)
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(Instant.class, "now")
        .check(SOURCE);
  }

  @Test
  void theCoreAvoidsFunctionsThatDifferBetweenMachines() {
    noClasses()
        .that()
        .resideInAPackage("dev.pobga.core..")
        .should()
        .callMethod(Math.class, "exp", double.class)
        .orShould()
        .callMethod(Math.class, "log", double.class)
        .orShould()
        .callMethod(Math.class, "pow", double.class, double.class)
        .check(SOURCE);
  }

  @Test
  void thePublicSurfaceIsWhatTheDocsPromise() {
    assertThat(
            SOURCE.stream()
                .filter(
                    type ->
                        type.getModifiers().contains(JavaModifier.PUBLIC)
                            && !type.getPackageName().contains(".internal"))
                .map(JavaClass::getSimpleName))
        .containsExactlyInAnyOrder(
            "Main",
            "InvalidInputException",
            "FeasibleSet",
            "RewardModel",
            "Kind",
            "Kind",
            "LocalLearner",
            "LocalDecision",
            "Range",
            "PobgaClient",
            "Feedback",
            "Decision",
            "DecisionFeed",
            "Expected",
            "Pacing",
            "CurvePoint",
            "Outlook");
  }
}
