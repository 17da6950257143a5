package io.github.serialring.examples.gateway;

import static io.github.serialring.testkit.Waits.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.serialring.examples.gateway.Receiver.Posted;
import io.github.serialring.testkit.Nmea;
import io.github.serialring.testkit.Pty;
import io.github.serialring.testkit.Wire;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KilledGatewayTest {
    private static final int KILLS = 20;
    private static final int BATCH_SIZE = 20;
    /** The exchange in flight, and the acknowledged messages that the checkpoint may lag behind. */
    private static final int MOST_REPEATED_PER_KILL = BATCH_SIZE + 64;

    private static final Pattern SENTENCE = Pattern.compile("\\$GPGGA,[ -~]{65}\r\n");

    private final Random random = new Random(20);
    private final Set<String> spooled = new HashSet<>();
    private long sent;

    @TempDir
    Path folder;

    @Test
    void sigkillWhileWritingAndDrainingLosesAndAltersNothingThatWasSpooled() throws Exception {
        try (Receiver http = new Receiver()) {
            for (int kill = 0; kill < KILLS; kill++) {
                // With the server down a backlog builds, which the next run drains while it writes.
                http.usualStatus = kill % 3 == 0 ? 503 : 204;
                runAndKill(http);
            }
            http.usualStatus = 204;
            String last = Nmea.sentence("GPTXT,last");
            try (Pty device = Pty.open();
                    GatewayJar gateway = launch(device, http)) {
                device.send(last);
                eventually()
                        .until(() -> http.accepted().stream()
                                .anyMatch(posted -> posted.body().equals(last)));
            }

            List<Posted> posts = http.accepted();
            Map<Long, String> bySequence = new HashMap<>();
            posts.forEach(posted -> assertThat(bySequence.computeIfAbsent(posted.sequence(), number -> posted.body()))
                    .isEqualTo(posted.body()));
            spooled.removeAll(new HashSet<>(bySequence.values()));
            assertThat(spooled).isEmpty();
            assertThat(posts.subList(0, posts.size() - 1))
                    .allMatch(posted -> posted.body()
                            .equals(Nmea.numbered(Long.parseLong(posted.body().substring(7, 16)))));
            assertThat(posts.stream().map(Posted::sequence).distinct()).isSorted();
            assertThat(posts.size() - bySequence.size()).isLessThanOrEqualTo(KILLS * MOST_REPEATED_PER_KILL);
            System.out.println(bySequence.size() + " messages, " + (posts.size() - bySequence.size()) + " repeated");
        }
    }

    private void runAndKill(Receiver http) throws Exception {
        try (Pty device = Pty.open();
                GatewayJar gateway = launch(device, http)) {
            gateway.jvm.awaitOutput("is open");
            int acceptedBefore = http.accepted().size();
            long until = sent + 300 + random.nextInt(1200);
            eventually().until(() -> {
                for (int i = 0; i < 20; i++) {
                    device.send(Nmea.numbered(++sent));
                }
                return sent >= until
                        && (http.usualStatus != 204 || http.accepted().size() > acceptedBefore);
            });
        }
        noteWhatIsOnDisk();
    }

    /** Read without the component's help, so that a fault in its reader cannot hide one in its writer. */
    private void noteWhatIsOnDisk() throws Exception {
        int before = spooled.size();
        try (Stream<Path> files = Files.list(folder.resolve("gateway-data/spool"))) {
            for (Path file : files.toList()) {
                for (Matcher found = SENTENCE.matcher(Wire.text(Files.readAllBytes(file))); found.find(); ) {
                    spooled.add(found.group());
                }
            }
        }
        assertThat(spooled.size()).isGreaterThan(before);
    }

    private GatewayJar launch(Pty device, Receiver http) throws Exception {
        return new GatewayJar(
                folder,
                List.of(),
                "gateway.device=" + device.path(),
                "gateway.files.enabled=false",
                "gateway.http.enabled=true",
                "gateway.http.url=" + http.url(),
                "camel.component.serialring.batch-size=" + BATCH_SIZE,
                "camel.component.serialring.spool-max-size=2MiB",
                "camel.management.enabled=false",
                "camel.metrics.enabled=false");
    }
}
