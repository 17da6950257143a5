package io.github.serialring.quarkus;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.serialring.testkit.Jvm;
import io.github.serialring.testkit.Pty;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OldestQuarkusTest {
    @Test
    void thePackagedRouteReadsAndWritesAPort(@TempDir Path folder) throws Exception {
        try (Pty device = Pty.open();
                Jvm application = new Jvm(
                        Jvm.java(
                                "-Ddevice=" + device.path(),
                                "-Dcamel.component.serialring.baud-rate=57600",
                                "-jar",
                                "target/quarkus-app/quarkus-run.jar"),
                        folder.resolve("output"))) {
            application.awaitOutput("powered by Quarkus 3.15.4");

            device.send("one\ntwo\n");

            assertThat(device.receiveText(12)).isEqualTo("1:one;2:two;");
            assertThat(device.baudRate()).isEqualTo(57600);
            assertThat(application.output()).contains("Apache Camel 4.8.5");
        }
    }
}
