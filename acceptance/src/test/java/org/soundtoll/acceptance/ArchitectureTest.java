package org.soundtoll.acceptance;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.soundtoll");

  @Test
  void modulesUseOnlyThoseBeneathThem() {
    var layers = layeredArchitecture().consideringOnlyDependenciesInLayers();
    for (String name :
        "protocol fingerprint search cluster licensing config daemon bench".split(" ")) {
      layers = layers.layer(name).definedBy("org.soundtoll." + name + "..");
    }
    layers
        .whereLayer("protocol")
        .mayNotAccessAnyLayer()
        .whereLayer("fingerprint")
        .mayNotAccessAnyLayer()
        .whereLayer("licensing")
        .mayNotAccessAnyLayer()
        .whereLayer("search")
        .mayOnlyAccessLayers("fingerprint")
        .whereLayer("cluster")
        .mayOnlyAccessLayers("search", "fingerprint")
        .whereLayer("config")
        .mayOnlyBeAccessedByLayers("daemon", "bench")
        .whereLayer("daemon")
        .mayOnlyBeAccessedByLayers("bench")
        .whereLayer("bench")
        .mayNotBeAccessedByAnyLayer()
        .check(PRODUCT);
  }

  @Test
  void onlyTheClusterModuleTouchesIgnite() {
    noClasses()
        .that()
        .resideOutsideOfPackages("org.soundtoll.cluster..", "org.soundtoll.bench.cluster")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.ignite..")
        .check(PRODUCT);
  }

  @Test
  void onlyTheDecoderProcessTouchesFfmpeg() {
    noClasses()
        .that()
        .doNotHaveSimpleName("AvDecoder")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.bytedeco..")
        .check(PRODUCT);
    noClasses()
        .that()
        .haveNameNotMatching(".*\\.(AvDecoder|DecoderMain)")
        .should()
        .dependOnClassesThat()
        .haveSimpleName("AvDecoder")
        .check(PRODUCT);
  }
}
