package io.github.serialring;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.serialring.testkit.Jvm;
import io.github.serialring.testkit.Pty;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The component beside other libraries than it was built with. */
class DependenciesTest extends DeviceTest {
    private static final String CLASS_PATH = System.getProperty("java.class.path");

    @Test
    void aJSerialCommThatIsTooOldFailsTheStartAndTheVersionNeededIsNamed() throws Exception {
        Path old = Path.of("target/dependency/old-jSerialComm.jar").toAbsolutePath();

        try (Jvm child = launch(old + File.pathSeparator + classPathWithout("jSerialComm-"))) {
            assertThat(child.awaitExit()).isNotZero();
            assertThat(child.output())
                    .contains("needs jSerialComm 2.11.3 or later", old.toString())
                    .doesNotContain("NoSuchMethodError");
        }
    }

    @Test
    void withoutJnaThePortWorksAndWhatCannotBeCheckedIsSaidOnce() throws Exception {
        int breakEmptiesTheQueues = 0x2;
        try (Jvm child = launch(classPathWithout("jna-"))) {
            child.awaitOutput("is open");
            assertThat(device.inputFlags() & breakEmptiesTheQueues).isZero();
            device.unplug(port);
            child.awaitOutput("was lost");
            device = Pty.openAt(port);
            device.send("$again\n");

            child.awaitOutput("got $again");
            assertThat(child.output()).containsOnlyOnce("Without JNA, local ports cannot be checked");
        }
    }

    @Test
    void jnasNativeCodeComesFromAPrivateFolder() throws Exception {
        try (Jvm child = launch(CLASS_PATH, "-Djava.io.tmpdir=" + folder)) {
            child.awaitOutput("is open");

            assertThat(Files.readAllLines(Path.of("/proc/" + child.process().pid() + "/maps")))
                    .filteredOn(line -> line.contains("jna"))
                    .isNotEmpty()
                    .allMatch(line -> line.contains(folder + "/serialring-native") && line.endsWith("(deleted)"));
        }
    }

    @Test
    void aFolderForJnaThatOthersCanWriteIsRefusedAndThePortWorksWithoutIt() throws Exception {
        Path open = Files.createDirectory(folder.resolve("open"));
        Files.setPosixFilePermissions(open, PosixFilePermissions.fromString("rwxrwxrwx"));

        try (Jvm child = launch(CLASS_PATH, "-Djna.boot.library.path=" + open)) {
            child.awaitOutput("is open");
            assertThat(child.output()).contains("JNA cannot be loaded (" + open + " can be written by other users");
        }
    }

    private static String classPathWithout(String jar) {
        return Stream.of(CLASS_PATH.split(File.pathSeparator))
                .filter(entry -> !new File(entry).getName().startsWith(jar))
                .collect(Collectors.joining(File.pathSeparator));
    }

    private Jvm launch(String classPath, String... jvmOptions) throws IOException {
        ProcessBuilder command = Jvm.java(jvmOptions);
        command.command()
                .addAll(List.of("-cp", classPath, ChildRoute.class.getName(), "plain", "serialring:" + port, "0"));
        return new Jvm(command, folder.resolve("output"));
    }
}
