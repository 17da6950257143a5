package io.github.serialring;

import static io.github.serialring.testkit.Waits.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.serialring.testkit.Pty;
import java.io.IOException;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.apache.camel.Processor;
import org.apache.camel.health.HealthCheck;
import org.apache.camel.health.HealthCheckAware;
import org.junit.jupiter.api.Test;

/** The three ports wait out the same ten seconds. */
class ReadinessTest extends DeviceTest {
    @Test
    void aRingOrSpoolThatStaysFullIsUnreadinessAndABacklogWithRoomIsNot() throws Exception {
        CountDownLatch mended = new CountDownLatch(1);
        Processor failing = exchange -> exchange.setException(mended.getCount() > 0 ? new IOException() : null);
        try (Pty second = Pty.open();
                Pty third = Pty.open();
                Rig fullSpool = new Rig();
                Rig backlog = new Rig()) {
            backlog.start(third.path() + "?spoolDirectory=" + folder.resolve("large"), failing);
            fullSpool.start(second.path() + "?spoolMaxSize=4096&spoolDirectory=" + folder.resolve("small"), failing);
            rig.start(port + "?blockCount=10&overflow=drop-oldest", exchange -> mended.await());
            Stream.of(third, second, device).forEach(pty -> pty.send("$m\n".repeat(200)));
            rig.awaitCounter("inFlight", 1);
            device.send("$m\n".repeat(20));

            eventually().untilAsserted(() -> assertThat(trouble(rig)).contains("its ring has been full"));
            eventually().untilAsserted(() -> assertThat(trouble(fullSpool)).contains("its spool has reached"));
            assertThat(trouble(backlog)).isEmpty();

            mended.countDown();
            eventually()
                    .untilAsserted(
                            () -> assertThat(trouble(rig) + trouble(fullSpool)).isEmpty());
        } finally {
            mended.countDown();
        }
    }

    private static String trouble(Rig rig) {
        HealthCheck.Result result = ((HealthCheckAware)
                        rig.context.getRoute("port").getConsumer())
                .getHealthCheck()
                .call();
        return result.getState() == HealthCheck.State.UP
                ? ""
                : result.getMessage().orElseThrow();
    }
}
