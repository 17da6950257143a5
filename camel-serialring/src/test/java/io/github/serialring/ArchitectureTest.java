package io.github.serialring;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
    private static final String ROOT = "io.github.serialring";
    private static final JavaClasses MAIN = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("testkit"))
            .importPackages(ROOT);

    @ParameterizedTest
    @CsvSource({
        "ring, ''",
        "framing, ''",
        "internal.spool, ''",
        "internal.text, ''",
        "internal.link, .internal.text com.fazecast org.slf4j",
        "internal.port, .internal.link .internal.text .framing .ring org.slf4j",
        "internal.delivery, .internal.port .internal.spool .framing org.slf4j"
    })
    void aPackageUsesOnlyWhatLiesBelowIt(String name, String others) {
        String[] allowed = Stream.of(
                        ("java org.jspecify ." + name + " " + others).strip().split(" "))
                .map(prefix -> (prefix.startsWith(".") ? ROOT : "") + prefix + "..")
                .toArray(String[]::new);
        classes()
                .that()
                .resideInAPackage(ROOT + "." + name + "..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(allowed)
                .check(MAIN);
    }

    @Test
    void jSerialCommAndMicrometerEachStayInOnePlace() {
        assertThat(usersOf("com.fazecast").map(JavaClass::getPackageName)).containsOnly(ROOT + ".internal.link");
        assertThat(usersOf("io.micrometer").map(JavaClass::getSimpleName)).containsOnly("PortMeters");
    }

    @Test
    void onlyTheseClassesArePromised() {
        assertThat(MAIN.stream()
                        .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
                        .filter(type -> !type.getPackageName().contains(".internal"))
                        .map(JavaClass::getSimpleName)
                        .filter(name -> !name.endsWith("Configurer") && !name.endsWith("UriFactory")))
                .containsExactlyInAnyOrder(
                        ("SerialRingComponent SerialRingEndpoint SerialRingConfiguration SerialRingConstants"
                                        + " SerialRingDevConsole Framer FramerFactory Framers FrameSink Status"
                                        + " BlockRing Block State AppendResult Overflow")
                                .split(" "));
    }

    private static Stream<JavaClass> usersOf(String library) {
        return MAIN.stream()
                .filter(type -> type.getDirectDependenciesFromSelf().stream()
                        .anyMatch(use -> use.getTargetClass().getPackageName().startsWith(library)));
    }
}
