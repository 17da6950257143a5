package io.github.serialring.springboot.packaged;

import static io.github.serialring.testkit.Waits.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.serialring.testkit.Jvm;
import io.github.serialring.testkit.Loopback;
import io.github.serialring.testkit.Pty;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PackagedStarterTest {
    private final int actuator = Loopback.freePort();

    @TempDir
    Path folder;

    PackagedStarterTest() throws IOException {}

    @Test
    void propertiesSetThePortAndMetersAndReadinessFollowIt() throws Exception {
        Path port = folder.resolve("port");
        ProcessBuilder command = Jvm.java(
                "-jar",
                "target/application.jar",
                "--device=" + port,
                "--camel.component.serialring.framing=line",
                "--camel.component.serialring.suffix=#",
                "--server.address=" + Loopback.HOST,
                "--server.port=" + actuator,
                "--management.endpoints.web.exposure.include=health,metrics");
        command.environment().put("CAMEL_COMPONENT_SERIALRING_BAUD_RATE", "115200");
        try (Pty device = Pty.openAt(port);
                Jvm application = new Jvm(command, folder.resolve("output"))) {
            application.awaitOutput("Started EchoApplication");
            assertThat(application.output())
                    .contains("(v" + System.getProperty("spring-boot.version") + ")")
                    .contains("Apache Camel " + System.getProperty("camel.version"));
            awaitActuator("health/readiness", "200 ");

            device.send("one\ntwo\n");

            assertThat(device.receiveText(8)).isEqualTo("one#two#");
            assertThat(device.baudRate()).isEqualTo(115200);
            awaitActuator("metrics/serialring.read.bytes", "\"value\":8.0", port.toString());

            device.unplug(port);

            awaitActuator("health/readiness", "503 ");
            awaitActuator("health/liveness", "200 ");
            awaitActuator("metrics/serialring.up", "\"value\":0.0");

            try (Pty replugged = Pty.openAt(port)) {
                awaitActuator("health/readiness", "200 ");
                replugged.send("three\n");
                assertThat(replugged.receiveText(6)).isEqualTo("three#");

                application.terminate();
            }
            assertThat(application.output()).containsPattern("Apache Camel .* shutdown in");
        }
    }

    private void awaitActuator(String page, String... texts) {
        eventually()
                .untilAsserted(() ->
                        assertThat(Loopback.get(actuator, "/actuator/" + page)).contains(texts));
    }
}
