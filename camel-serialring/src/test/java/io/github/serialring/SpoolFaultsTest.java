package io.github.serialring;

import static io.github.serialring.testkit.Waits.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.serialring.testkit.Jvm;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.camel.Processor;
import org.apache.camel.throttling.ThrottlingExceptionRoutePolicy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What can happen to a spool while its route runs. */
class SpoolFaultsTest extends DeviceTest {
    private final AtomicBoolean brokerDown = new AtomicBoolean();
    private final Processor broker = exchange -> {
        if (brokerDown.get()) {
            throw new IOException("the broker is down");
        }
    };

    @Test
    void anOpenCircuitBreakerPausesDeliveryAndNotReading() throws Exception {
        brokerDown.set(true);
        ThrottlingExceptionRoutePolicy breaker = new ThrottlingExceptionRoutePolicy(1, 60_000, 3_600_000, null);
        rig.startRoute(uri(), route -> route.routePolicy(breaker).process(broker));
        device.send("first\n");
        eventually().until(() -> breaker.getStateAsString().equals("opened"));
        brokerDown.set(false);

        device.send(lines(20_000));

        rig.awaitCounter("backlogMessages", 20_001);
        assertThat(rig.received()).isEmpty();
        rig.context.getRouteController().resumeRoute("port");
        assertThat(rig.await(20_001)).hasSize(20_001);
    }

    @Test
    void aRolledBackExchangeIsTriedAgain() throws Exception {
        AtomicInteger attempts = new AtomicInteger();
        rig.start(uri(), exchange -> {
            int attempt = attempts.incrementAndGet();
            exchange.setRollbackOnly(attempt == 1);
            exchange.setRollbackOnlyLast(attempt == 2);
        });

        device.send("m\n");

        rig.awaitCounter("deliveredMessages", 1);
        assertThat(attempts).hasValue(3);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSpoolThatIsDeletedOrEmptiedIsRebuiltAndWhatWentIsCounted(boolean withItsFolder) throws Exception {
        brokerDown.set(true);
        rig.start(uri() + "&spoolMaxSize=64KiB", broker);
        device.send(lines(1000));
        rig.awaitCounter("spooledMessages", 1000);

        empty(folder.resolve("spool"), withItsFolder);

        eventually().until(() -> rig.counter("spoolDamagedMessages") > 0);
        long lost = rig.counter("spoolDamagedMessages");
        rig.awaitCounter("backlogMessages", 1000 - lost);
        assertThat(logs.lines("WARN", port)).anyMatch(line -> line.contains("deleted"));
        device.send(lines(500));
        rig.awaitCounter("spooledMessages", 1500);
        brokerDown.set(false);
        rig.awaitCounter("backlogMessages", 0);
        assertThat(rig.received()).extracting(Rig.Got::sequence).isSorted().hasSize(1500 - (int) lost);
        assertThat(rig.counter("spoolDamagedMessages")).isEqualTo(lost);
        rig.close();
        try (Rig restarted = new Rig().start(uri())) {
            device.send("m\n");
            assertThat(restarted.await(1).get(0).sequence()).isEqualTo(1501);
        }
    }

    @Test
    void aStartAfterAKillSaysSoAndLeavesAGapThatTheReceiverCanSee() throws Exception {
        ProcessBuilder command = Jvm.withClassPath(ChildRoute.class.getName(), "plain", "serialring:" + uri(), "0");
        try (Jvm child = new Jvm(command, folder.resolve("output"))) {
            device.send("before\n");
            child.awaitOutput("got before");
        }

        rig.start(uri());
        device.send("after\n");

        eventually().until(() -> rig.bodies().contains("after"));
        Rig.Got next = rig.received().get(rig.received().size() - 1);
        assertThat(next.sequence()).isGreaterThan(2);
        assertThat(next.header("LostBefore")).isEqualTo(next.sequence() - 2);
        assertThat(rig.counter("uncleanStarts")).isEqualTo(1);
        assertThat(logs.lines("WARN", port)).singleElement().asString().contains("did not end cleanly");
        rig.context.getRouteController().stopRoute("port");
        rig.context.getRouteController().startRoute("port");
        assertThat(rig.counter("uncleanStarts")).isEqualTo(1);
    }

    private String uri() {
        return port + "?framing=line&spoolDirectory=" + folder.resolve("spool");
    }

    private static String lines(int count) {
        return "m\n".repeat(count);
    }

    private static void empty(Path directory, boolean withItsFolder) throws IOException {
        Path gone = Files.move(directory, directory.resolveSibling("gone"));
        if (!withItsFolder) {
            Files.createDirectories(directory);
        }
        for (File file : gone.toFile().listFiles()) {
            Files.delete(file.toPath());
        }
    }
}
