package io.github.serialring.internal.port;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.serialring.framing.internal.Example;
import io.github.serialring.framing.internal.FramingSettings;
import io.github.serialring.internal.port.Counters.Event;
import io.github.serialring.ring.Overflow;
import io.github.serialring.testkit.Wire;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;

/** The way from a read to the ring, without threads. Each read's time is the place of its first byte. */
class LedgerPropertiesTest {
    @Property(seed = "1", tries = 3000, shrinking = ShrinkingMode.OFF)
    void bytesReadEqualBytesDeliveredPlusBytesCounted(
            @ForAll Example example,
            @ForAll long seed,
            @ForAll boolean emit,
            @ForAll boolean strip,
            @ForAll boolean dropOldest,
            @ForAll @IntRange(min = 12, max = 150) int maxSize) {
        Random random = new Random(seed);
        Run run = new Run(
                example.builder().strip(strip),
                maxSize,
                emit,
                10,
                dropOldest ? Overflow.DROP_OLDEST : Overflow.DROP_NEWEST);

        run.feed(example.messyStream(random), 1 + random.nextInt(300));

        var counters = run.outlet.counters.snapshot();
        assertThat(counters).containsEntry("pendingBytes", 0L);
        assertThat(run.messages).allMatch(message -> message.body().length <= maxSize);
        assertThat(run.messages.size() + counters.get("overflowMessages"))
                .isEqualTo(run.inbox.numbering().lastGiven());
    }

    @Property(seed = "2", tries = 2000, shrinking = ShrinkingMode.OFF)
    void emittedBodiesRebuildTheStreamAndEachHasTheTimeOfItsFirstByte(
            @ForAll Example example, @ForAll long seed, @ForAll @IntRange(min = 12, max = 150) int maxSize) {
        Assume.that(!example.decodes());
        Random random = new Random(seed);
        String stream = example.messyStream(random);
        int readSize = 1 + random.nextInt(20);
        Run run = new Run(example.builder().strip(false), maxSize, true, 1000, Overflow.DROP_NEWEST);

        run.feed(stream, readSize);

        StringBuilder rebuilt = new StringBuilder();
        for (Received message : run.messages) {
            assertThat(message.timestamp()).isEqualTo(rebuilt.length() / readSize * readSize);
            rebuilt.append(Wire.text(message.body()));
        }
        assertThat(rebuilt.toString()).isEqualTo(stream);
    }

    private static final class Run {
        final Outlet outlet = new Outlet("test");
        final List<Received> messages = new ArrayList<>();
        final Inbox inbox;
        final Intake intake;

        Run(FramingSettings.Builder framing, int maxSize, boolean emit, int blocks, Overflow overflow) {
            inbox = new Inbox("test", new PortSettings.Ring(blocks, 16, overflow), outlet.counters, Numbering.START);
            outlet.inbox = inbox;
            intake = new Intake(
                    outlet,
                    new PortSettings.Messages(
                            "test", framing.maxMessageSize(maxSize).build(), false, 0, maxSize, emit),
                    problem -> {
                        throw new AssertionError(problem);
                    });
        }

        void feed(String stream, int readSize) {
            for (int at = 0; at < stream.length(); at += readSize) {
                byte[] read = Wire.bytes(stream.substring(at, Math.min(stream.length(), at + readSize)));
                outlet.counters.add(Event.READ_BYTES, read.length);
                intake.accept(read, read.length, at, true);
                deliver();
            }
            intake.finish(false);
            deliver();
        }

        private void deliver() {
            for (Received message = inbox.poll(); message != null; message = inbox.poll()) {
                messages.add(message);
                outlet.counters.add(Fate.DELIVERED, 1, message.body().length);
            }
        }
    }
}
