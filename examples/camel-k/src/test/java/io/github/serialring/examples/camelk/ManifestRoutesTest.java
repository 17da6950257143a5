package io.github.serialring.examples.camelk;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.serialring.testkit.Loopback;
import io.github.serialring.testkit.Nmea;
import io.github.serialring.testkit.Pty;
import io.github.serialring.testkit.Ser2net;
import io.github.serialring.testkit.Waits;
import io.github.serialring.testkit.Wire;
import io.github.serialring.testkit.kafka.KafkaBroker;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.camel.main.Main;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs each manifest's own routes and properties, with only its addresses and its topic changed. */
class ManifestRoutesTest {
    private static KafkaBroker broker;

    @TempDir
    Path folder;

    @BeforeAll
    static void startBroker(@TempDir Path data) throws Exception {
        broker = new KafkaBroker(data);
    }

    @AfterAll
    static void stopBroker() {
        broker.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"on-node", "rfc2217", "pipe"})
    void messagesGoFromThePortThroughTheSpoolToKafka(String name) throws Exception {
        int serverPort = Loopback.freePort();
        List<String> messages = List.of(Nmea.numbered(1), Wire.ubx(1, 7, "\u00ff\0$"), Nmea.numbered(2));
        try (Pty device = Pty.open();
                Ser2net server = name.equals("on-node")
                        ? null
                        : new Ser2net(folder, "telnet(rfc2217),tcp", serverPort, device)) {
            Main main = mainOf(Manifests.YAML.readTree(Manifests.text(name + ".yaml")
                    .replace("/dev/ttyUSB0", device.path())
                    .replace("serial-server:2217", Loopback.HOST + ":" + serverPort)
                    .replace("kafka:9092", broker.address())
                    .replace("kafka:serial", "kafka:" + name)
                    .replace("/var/lib/serialring", folder.toString())));
            main.start();
            try {
                Waits.eventually().until(() -> device.baudRate() == 115200);
                device.send(String.join("", messages));

                var records = broker.read(name, all -> all.size() >= messages.size());

                assertThat(records).extracting(one -> Wire.text(one.value())).isEqualTo(messages);
                assertThat(records).allMatch(one -> one.key() != null);
                assertThat(folder.resolve("spool/format")).exists();
            } finally {
                main.stop();
            }
        }
    }

    private Main mainOf(JsonNode manifest) throws Exception {
        Main main = new Main();
        JsonNode spec = manifest.get("spec");
        Object routes = spec.has("flows") ? spec.get("flows") : pipeRoute(spec, main);
        for (JsonNode property : spec.findValue("traits").at("/camel/properties")) {
            String[] pair = property.asText().split("=", 2);
            main.addInitialProperty(pair[0], pair[1]);
        }
        Path file = Files.writeString(folder.resolve("routes.yaml"), Manifests.YAML.writeValueAsString(routes));
        main.configure().withRoutesIncludePattern("file:" + file);
        return main;
    }

    /** The operator turns a Kamelet's properties into application properties, and a URI's into its parameters. */
    private static Object pipeRoute(JsonNode spec, Main main) {
        String kamelet = spec.at("/source/ref/name").asText();
        spec.at("/source/properties")
                .properties()
                .forEach(property -> main.addInitialProperty(
                        "camel.kamelet." + kamelet + ".source." + property.getKey(),
                        property.getValue().asText()));
        Object sink = Map.of("to", Map.of("uri", spec.at("/sink/uri"), "parameters", spec.at("/sink/properties")));
        return List.of(Map.of("from", Map.of("uri", "kamelet:" + kamelet + "/source", "steps", List.of(sink))));
    }
}
