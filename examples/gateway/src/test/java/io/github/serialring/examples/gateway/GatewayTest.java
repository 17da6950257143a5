package io.github.serialring.examples.gateway;

import static io.github.serialring.testkit.Waits.eventually;
import static io.github.serialring.testkit.kafka.KafkaBroker.header;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.serialring.examples.gateway.Receiver.Posted;
import io.github.serialring.testkit.Extras;
import io.github.serialring.testkit.Nmea;
import io.github.serialring.testkit.Pty;
import io.github.serialring.testkit.Wire;
import io.github.serialring.testkit.kafka.KafkaBroker;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GatewayTest {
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

    @Test
    void withNoSettingsTheSampleIsReplayedIntoAFileNamedForTheDay() throws Exception {
        try (GatewayJar gateway = new GatewayJar(folder, List.of())) {
            gateway.awaitMetric("delivered_messages_total", count -> count == 8);

            assertThat(gateway.filed()).isEqualTo(Wire.text(Files.readAllBytes(Path.of("../sample/sample.bin"))));
            assertThat(folder.resolve("gateway-data/files").toFile().list())
                    .allMatch(name -> name.matches("\\d{4}-\\d\\d-\\d\\d\\.bin"));
            eventually().until(() -> gateway.get("/observe/health/ready").startsWith("200"));
            assertThat(gateway.jvm.output()).contains("started on 127.0.0.1");
        }
    }

    @Test
    void aReceiversMixedTrafficArrivesByteExactAndInOrderAtAllThree() throws Exception {
        String capture = Wire.text(Extras.captureBytes("ublox-zed-f9r.bin"));
        broker.createTopic("capture", 3);
        try (Pty device = Pty.open();
                Receiver http = new Receiver();
                GatewayJar gateway = toAllThree(device, http, "capture")) {
            device.send(capture);

            var records = broker.read("capture", all -> all.size() >= 1373);
            gateway.awaitMetric("delivered_bytes_total", bytes -> bytes == capture.length());

            assertThat(gateway.filed()).isEqualTo(capture);
            assertThat(http.accepted().stream().map(Posted::body).collect(Collectors.joining()))
                    .isEqualTo(capture);
            assertThat(records.stream().map(one -> Wire.text(one.value())).collect(Collectors.joining()))
                    .isEqualTo(capture);
            assertThat(records)
                    .allMatch(one -> one.key().equals(device.path())
                            && one.partition() == records.get(0).partition())
                    .allMatch(one -> header(one, "time").matches("\\d{13}"))
                    .anyMatch(one -> "01-07".equals(header(one, "type")));
        }
    }

    @Test
    void outagesOfTheBrokerAndTheServerLoseNothingAndRepeatNothingElsewhere() throws Exception {
        broker.createTopic("outage", 1);
        try (Pty device = Pty.open();
                Receiver http = new Receiver();
                GatewayJar gateway = toAllThree(device, http, "outage", GatewayJar.NO_IDLE_CUT)) {
            http.script.addAll(List.of(503, 500));
            device.send(sentences(1, 1000));
            gateway.awaitMetric("delivered_messages_total", count -> count == 1000);

            device.send(sentences(1001, 2000));
            broker.stop();
            device.send(sentences(2001, 5000));
            gateway.awaitMetric("backlog_messages", count -> count >= 3000);
            broker.restart();
            gateway.awaitMetric("delivered_messages_total", count -> count == 5000);

            var records = broker.read(
                    "outage",
                    all -> all.stream().anyMatch(one -> header(one, "sequence").equals("5000")));
            assertThat(records)
                    .allMatch(one ->
                            Wire.text(one.value()).equals(Nmea.numbered(Long.parseLong(header(one, "sequence")))));
            assertThat(records.stream()
                            .map(one -> Wire.text(one.value()))
                            .distinct()
                            .collect(Collectors.joining()))
                    .isEqualTo(sentences(1, 5000));
            assertThat(http.accepted().stream().map(Posted::body).collect(Collectors.joining()))
                    .isEqualTo(sentences(1, 5000));
            assertThat(gateway.filed()).isEqualTo(sentences(1, 5000));
        }
    }

    @Test
    void aBatchThatTheServerRejectsIsSetAsideAndBlocksNothing() throws Exception {
        try (Pty device = Pty.open();
                Receiver http = new Receiver();
                GatewayJar gateway = new GatewayJar(
                        folder,
                        List.of(),
                        "gateway.device=" + device.path(),
                        "gateway.http.enabled=true",
                        "gateway.http.url=" + http.url(),
                        GatewayJar.PATIENT_HTTP)) {
            http.script.add(400);
            device.send(Nmea.numbered(1));
            gateway.awaitMetric("delivered_messages_total", count -> count == 1);
            device.send(Nmea.numbered(2));

            eventually()
                    .untilAsserted(() ->
                            assertThat(http.accepted()).extracting(Posted::body).containsExactly(Nmea.numbered(2)));
            assertThat(folder.resolve("gateway-data/rejected/1.ndjson"))
                    .content()
                    .contains("\"sequence\":1");
        }
    }

    @Test
    void aRequestThatIsNeverAnsweredIsSentAgain() throws Exception {
        try (Pty device = Pty.open();
                Receiver http = new Receiver();
                GatewayJar gateway = new GatewayJar(
                        folder,
                        List.of(),
                        "gateway.device=" + device.path(),
                        "gateway.http.enabled=true",
                        "gateway.http.url=" + http.url(),
                        "gateway.http.timeout=500")) {
            http.script.add(Receiver.NO_ANSWER);
            device.send(Nmea.numbered(1));
            gateway.awaitMetric("delivered_messages_total", count -> count == 1);

            assertThat(http.accepted()).extracting(Posted::body).containsOnly(Nmea.numbered(1));
        }
    }

    private GatewayJar toAllThree(Pty device, Receiver http, String topic, String... more) throws Exception {
        return new GatewayJar(
                folder,
                List.of(),
                String.join("\n", more),
                "gateway.device=" + device.path(),
                "gateway.http.enabled=true",
                "gateway.http.url=" + http.url(),
                GatewayJar.PATIENT_HTTP,
                "gateway.kafka.enabled=true",
                "gateway.kafka.brokers=" + broker.address(),
                "gateway.kafka.topic=" + topic);
    }

    private static String sentences(int first, int last) {
        return LongStream.rangeClosed(first, last).mapToObj(Nmea::numbered).collect(Collectors.joining());
    }
}
