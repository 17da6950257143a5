package io.github.serialring.internal.read;

import io.github.serialring.internal.buffer.MessageRing;
import io.github.serialring.internal.concurrent.Deadline;
import io.github.serialring.internal.concurrent.Signal;
import io.github.serialring.internal.counters.Counters.Counter;
import io.github.serialring.internal.counters.Fate;
import io.github.serialring.internal.link.Link;
import io.github.serialring.internal.link.OpenFailure;
import io.github.serialring.internal.write.EchoFilter;
import io.github.serialring.internal.write.Request;
import io.github.serialring.internal.write.Writer;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One open link, from its first read to its close. It reads when the consumer's state or a request calls for it. */
final class Connection {
    private static final Logger LOG = LoggerFactory.getLogger(Connection.class);

    /** jSerialComm copies the whole array on each read, and a driver hands over about this much at most. */
    private static final int READ_SIZE = 4096;

    private static final long PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(250);
    private static final long FULL_HEAP_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

    /** The device has been mute for {@code silenceTimeout}. */
    static final class Mute extends IOException {
        private static final long serialVersionUID = 1L;

        Mute(int millis) {
            super("nothing came for the silenceTimeout of " + millis + " ms");
        }
    }

    private final ReadPort port;
    private final Link link;
    private final ReadSettings settings;
    private final BaudHunter hunter;
    private final StatusLog log;
    private final Signal wakeUp;
    private final FramingStats stats = new FramingStats();
    private final Assembler assembler;
    private final EchoFilter echoes;
    private final Writer writer;
    private final TroubleWatch troubles;
    private final Deadline staleUntil;
    private final byte[] buffer = new byte[READ_SIZE];

    /** The ring that the assembler fills. */
    private @Nullable MessageRing ring;

    /** Bytes in the buffer that are not framed yet, because a suspension began during their read. */
    private int held;

    private long heldReadAt;

    /** Only waits on the link are added up here, so no pause of ours can pass for a silence. */
    private long quietMillis;

    private boolean silenceDue;
    private volatile boolean behind;

    Connection(ReadPort port, Link link, ReadSettings settings, BaudHunter hunter, StatusLog log, Signal wakeUp) {
        this.port = port;
        this.link = link;
        this.settings = settings;
        this.hunter = hunter;
        this.log = log;
        this.wakeUp = wakeUp;
        assembler = new Assembler(port, settings.framing(), stats);
        echoes = new EchoFilter(assembler::accept, port.counters());
        Writer.Input input = new Writer.Input(echoes, assembler::position, () -> hunter.line(settings), wakeUp);
        writer = new Writer(link, input, port.counters(), port.threads(), settings.settleDelayMillis());
        troubles = new TroubleWatch(settings.framing(), settings.line());
        staleUntil = Deadline.inMillis(settings.discardOnOpenMillis());
    }

    Writer writer() {
        return writer;
    }

    boolean isBehind() {
        return behind;
    }

    /** Queues {@code onConnect}. Called before anybody else can write, so that it goes first. */
    void greet() throws IOException {
        if (settings.onConnect().length > 0) {
            writer.writeLater(settings.onConnect(), port.echoes().getAsBoolean());
        }
    }

    /** Reads until the port stops or a replay ends, and throws if the link fails. */
    void run(BooleanSupplier stopping) throws IOException {
        hunter.begin(stats, System.nanoTime());
        boolean endOfInput = false;
        try {
            while (!stopping.getAsBoolean() && !endOfInput) {
                try {
                    writer.throwIfBroken();
                    endOfInput = !readOnce();
                } catch (OutOfMemoryError e) {
                    // Closing the port would discard what its driver holds, and restart many boards.
                    wakeUp.await(FULL_HEAP_NANOS);
                }
            }
        } finally {
            leaveRing(endOfInput);
        }
        if (endOfInput && !stats.hasValidMessages()) {
            log.warn(troubles.conclude(stats));
        }
    }

    void close() {
        try {
            Request waiting = port.request().get();
            if (waiting != null) {
                waiting.fail(new IOException("it was disconnected before the reply came"));
            }
            writer.close();
        } finally {
            link.close();
        }
        writer.awaitEnd();
    }

    /** Returns false at the end of input. */
    private boolean readOnce() throws IOException {
        // A request is served even while the consumer takes nothing.
        boolean wanted = followConsumer();
        if (!wanted && port.request().get() == null) {
            behind = true;
            wakeUp.await(PAUSE_NANOS);
            hunter.begin(stats, System.nanoTime());
            return true;
        }
        frameHeld(true);
        long untilSilence = silenceDue ? settings.framing().idleMillis() - quietMillis : Integer.MAX_VALUE;
        int wait = behind ? 0 : (int) Math.min(Link.LONGEST_WAIT_MILLIS, untilSilence);
        int count = link.read(buffer, wait);
        if (count == Link.END_OF_INPUT) {
            return false;
        }
        if (count > 0) {
            take(count, wanted);
        } else {
            behind = false;
            noteQuiet(wait);
        }
        if (settings.autoBaud()) {
            hunt();
        }
        log.read(count);
        return true;
    }

    /** Lets a consumer come and go between reads, which is why no lock is needed. Returns whether it wants input. */
    private boolean followConsumer() {
        MessageRing current = port.ring().get();
        boolean takesMore =
                current != null && (current.wantsInput() || current.state().isPaused());
        if (ring != null && (ring != current || !takesMore)) {
            leaveRing(false);
        }
        if (current == null) {
            return true;
        }
        if (ring == null && takesMore && assembler.fill(current.openInput())) {
            ring = current;
        }
        // Asked again, because a drain that has not seen the input open does not wait for it.
        return ring != null && current.wantsInput();
    }

    /** Frames what was read and ends the message in progress, so that it is never joined to later bytes. */
    private void leaveRing(boolean endOfInput) {
        try {
            frameHeld(true);
            echoes.releaseHeld();
        } finally {
            ring = null;
            assembler.cut(endOfInput);
            assembler.fill(null);
        }
    }

    private void take(int count, boolean wantedBefore) {
        port.counters().add(Counter.READ_BYTES, count);
        quietMillis = 0;
        if (settings.discardOnOpenMillis() > 0 && !staleUntil.passed()) {
            port.counters().add(Fate.DISCARDED, 0, count);
            return;
        }
        silenceDue = settings.framing().idleMillis() > 0;
        held = count;
        heldReadAt = System.currentTimeMillis();
        boolean wanted = followConsumer();
        if (wanted || !wantedBefore || port.request().get() != null) {
            // A suspended consumer gets nothing from the reads that are made for a requester.
            frameHeld(wanted || wantedBefore);
        } else {
            behind = true;
        }
    }

    private void frameHeld(boolean forConsumer) {
        int count = held;
        if (count == 0) {
            return;
        }
        held = 0;
        assembler.beginRead(heldReadAt, forConsumer);
        if (echoes.isExpecting()) {
            echoes.accept(buffer, count, System.nanoTime());
        } else {
            assembler.accept(buffer, 0, count);
        }
        if (!settings.autoBaud() || hunter.found()) {
            log.warn(troubles.observe(buffer, count, stats, System.nanoTime()));
        }
    }

    private void noteQuiet(int waitedMillis) throws Mute {
        quietMillis += waitedMillis;
        echoes.expire(System.nanoTime());
        if (silenceDue && quietMillis >= settings.framing().idleMillis()) {
            silenceDue = false;
            assembler.silence();
        }
        int limit = settings.silenceTimeoutMillis();
        if (limit > 0 && quietMillis >= limit) {
            if (settings.autoBaud() && !hunter.found()) {
                hunter.skipRate();
            }
            throw new Mute(limit);
        }
    }

    private void hunt() throws IOException {
        boolean foundBefore = hunter.found();
        if (hunter.observe(stats, System.nanoTime())) {
            leaveRing(false);
            try {
                link.setBaudRate(hunter.rate());
            } catch (OpenFailure e) {
                LOG.debug("Port {}: {}", port.name(), e.getMessage());
            }
            hunter.begin(stats, System.nanoTime());
            greet();
            log.baudRateChanged(foundBefore);
        } else if (hunter.found() && !foundBefore) {
            log.baudRateChanged(false);
        }
    }
}
