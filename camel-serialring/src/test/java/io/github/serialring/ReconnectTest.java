package io.github.serialring;

import static io.github.serialring.testkit.Waits.eventually;
import static io.github.serialring.testkit.Waits.steadilyFor;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.serialring.Rig.Got;
import io.github.serialring.internal.link.ForwardingLink;
import io.github.serialring.testkit.Extras;
import io.github.serialring.testkit.Pty;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class ReconnectTest extends DeviceTest {
    @Test
    void aDeviceAbsentAtStartIsAwaitedWithOneWarningAndOneLineOnRecovery() throws Exception {
        device.unplug(port);
        rig.start(port + "?reconnectDelay=5&reconnectMaxDelay=10");
        assertThat(rig.endpoint().getPortDetail()).contains("the device is missing", "Check the cable", "ports");
        steadilyFor(200).until(() -> rig.endpoint().getPortState().equals("down"));

        device = Pty.openAt(port);
        device.send("$back\n");

        rig.await(1);
        assertThat(logs.lines("WARN", port)).hasSize(1);
        eventually()
                .untilAsserted(() -> assertThat(logs.lines("INFO", port))
                        .singleElement()
                        .asString()
                        .contains("working again"));
    }

    @Test
    void aDeviceBackUnderAnotherNameIsNeverJoinedToItsHalfMessage() throws Exception {
        rig.start(port + "?invalid=emit&idleTimeout=0");
        device.send("$one\n$hal");
        rig.awaitCounter("readBytes", 9);
        Pty old = device;

        device = Pty.openAt(port);
        old.close();
        device.send("f\n$two\n");

        assertThat(device.path()).isNotEqualTo(old.path());
        assertThat(rig.await(4))
                .extracting(got -> got.sequence() + " " + got.header("Status") + " " + got.body())
                .containsExactly("1 unchecked $one\n", "2 partial $hal", "3 unchecked f\n", "4 unchecked $two\n");
        assertThat(logs.lines("WARN", port)).singleElement().asString().contains("was lost");
    }

    @Test
    void aMissingPathNeverFallsBackToADeviceOfTheSameName() {
        assertThatThrownBy(() -> rig.start(folder.resolve("gone/null") + "?requirePort=true"))
                .hasStackTraceContaining("is required, but it cannot be opened: the device is missing");
    }

    @Test
    void aFileIsNotTakenForAPort() throws Exception {
        Path file = Files.writeString(folder.resolve("capture.txt"), "$A\n");
        assertThatThrownBy(() -> rig.start(file + "?requirePort=true"))
                .hasStackTraceContaining("put replay: before it");
    }

    @Test
    void aPortHeldByAnotherProgramIsCalledBusyAndTakenWhenFree() throws Exception {
        Process holder = new ProcessBuilder(
                        Extras.program("flock").toString(), device.path(), "sh", "-c", "echo held; read line")
                .start();
        try {
            assertThat(holder.inputReader().readLine()).isEqualTo("held");
            rig.start(port.toString());
            assertThat(rig.endpoint().getPortDetail()).contains("it is busy", "gpsd or ModemManager");
        } finally {
            holder.getOutputStream().close();
        }
        rig.awaitState("open");
    }

    @Test
    void oneDeviceUnderTwoNamesIsCalledBusyNotMissing() throws Exception {
        rig.start(port.toString());
        try (Rig second = new Rig().start(device.path())) {
            assertThat(second.endpoint().getPortDetail()).contains("it is busy");
        }
    }

    @Test
    void aMutePortIsReopenedAndGreetedAgainWithOneWarning() throws Exception {
        rig.start(port + "?silenceTimeout=200&reconnectDelay=1&onConnect=WAKE\\r");
        assertThat(device.receiveText(15)).isEqualTo("WAKE\rWAKE\rWAKE\r");
        assertThat(logs.lines("WARN", port)).singleElement().asString().contains("silenceTimeout");
    }

    @Test
    void staleBytesAtOpenAreDiscardedAndCounted() throws Exception {
        device.send("$stale\n");
        rig.start(port + "?discardOnOpen=1s");
        rig.awaitCounter("discardedBytes", 7);

        eventually().until(() -> {
            device.send("$fresh\n");
            return !rig.received().isEmpty();
        });

        assertThat(rig.received()).extracting(Got::body).doesNotContain("$stale\n");
    }

    @Test
    void aStopReturnsThoughTheCloseHangs() throws Exception {
        CompletableFuture<Void> driver = new CompletableFuture<>();
        rig.decorateLinks(link -> new ForwardingLink(link) {
            @Override
            public void close() {
                driver.join();
                super.close();
            }
        });
        rig.context.getShutdownStrategy().setTimeout(5);
        rig.start(port.toString());
        try {
            assertThat(rig.context.getRouteController().stopRoute("port", 5, TimeUnit.SECONDS, true))
                    .isTrue();
            assertThat(logs.lines("WARN", port)).singleElement().asString().contains("did not close in time");
            rig.context.getRouteController().startRoute("port");
        } finally {
            driver.complete(null);
        }
        rig.awaitState("open");
    }
}
