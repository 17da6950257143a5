package io.github.serialring.internal.port;

import io.github.serialring.internal.link.Link;
import io.github.serialring.internal.link.OpenFailure;
import io.github.serialring.internal.port.Counters.Event;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One open link, from its first read to its close. The reader thread runs it, and runs no route code. */
final class Connection {
    private static final Logger LOG = LoggerFactory.getLogger(Connection.class);
    /** jSerialComm copies the whole array on each read, and a driver hands over about this much at most. */
    private static final int READ_SIZE = 4096;

    private static final long PAUSE_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final long ECHO_LATENCY_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final int WRITER_END_MILLIS = 1000;
    private static final int GREETING_MILLIS = 5000;

    /** The device has been mute for {@code silenceTimeout}. */
    static final class Mute extends IOException {
        private static final long serialVersionUID = 1L;

        Mute(int millis) {
            super("nothing came for the silenceTimeout of " + millis + " ms");
        }
    }

    private final Reader reader;
    private final Link link;
    private final PortSettings settings;
    private final Outlet outlet;
    private final Intake intake;
    private final Writer writer;
    private final TroubleWatch troubles;
    private final Deadline staleUntil;
    private final byte[] buffer = new byte[READ_SIZE];

    /** Bytes in the buffer that are not framed yet, because a suspension began during their read. */
    private int held;

    private long heldReadAt;
    /** Only waits on the link are added up here, so no pause of ours can pass for a silence. */
    private long quietMillis;

    private boolean silenceDue;
    private volatile boolean reading;
    private volatile boolean behind;
    private volatile @Nullable IOException broken;

    Connection(Reader reader, Link link) {
        this.reader = reader;
        this.link = link;
        settings = reader.settings;
        outlet = reader.outlet;
        intake = new Intake(outlet, settings.messages(), reader.problems);
        writer = new Writer(
                link, outlet.counters, reader.threads, settings.life().settleDelayMillis(), this::breakOff);
        troubles = new TroubleWatch(settings.messages(), settings.line());
        staleUntil = Deadline.inMillis(settings.life().discardOnOpenMillis());
    }

    /** Queues {@code onConnect}. Called before anybody else can write, so that it goes first. */
    void greet() throws IOException {
        byte[] greeting = settings.life().onConnect();
        if (greeting.length > 0) {
            boolean echoed = reader.echoesExpected.getAsBoolean();
            int timeoutMillis =
                    GREETING_MILLIS + (int) (greeting.length * reader.line().nanosPerByte() / 1e6);
            writer.writeLater(greeting, timeoutMillis, () -> prepare(greeting, echoed, null));
        }
    }

    /** Reads until the port stops or a replay ends, and throws if the link fails. */
    void run() throws IOException {
        reader.hunter.begin(intake.harvest, System.nanoTime());
        boolean endOfInput = false;
        try {
            while (!reader.stopping && !endOfInput) {
                writer.breakIfStuck();
                IOException failure = broken;
                if (failure != null) {
                    throw failure;
                }
                endOfInput = !readOnce();
            }
        } finally {
            finish(endOfInput);
        }
    }

    boolean isBroken() {
        return broken != null;
    }

    /** Whether a read is under way, whose bytes a leaving consumer should wait for. */
    boolean isReading() {
        return reading;
    }

    /** Whether bytes may have piled up while the port was left unread. */
    boolean isBehind() {
        return behind;
    }

    /** Frames what was read and cuts the message in progress. The caller holds the outlet's lock. */
    void endIntake() {
        frameHeld(true);
        intake.restart();
    }

    void write(byte[] bytes, WriteSettings options, @Nullable Request request) throws IOException {
        writer.write(bytes, options.writeTimeoutMillis(), () -> prepare(bytes, options.suppressEcho(), request));
    }

    void close() {
        writer.close();
        link.close();
        writer.awaitEnd(Deadline.inMillis(WRITER_END_MILLIS));
    }

    /** Returns false at the end of input. */
    private boolean readOnce() throws IOException {
        reading = true;
        if (outlet.paused()) {
            behind = true;
            reading = false;
            reader.wakeUp.await(PAUSE_NANOS);
            reader.hunter.begin(intake.harvest, System.nanoTime());
            return true;
        }
        // A suspended consumer gets nothing from the reads that are made for a requester.
        boolean forConsumer = !outlet.suspended;
        frameHeldNow();
        int idleMillis = settings.messages().idleMillis();
        int wait = behind
                ? 0
                : (int) Math.min(Link.LONGEST_WAIT_MILLIS, silenceDue ? idleMillis - quietMillis : Integer.MAX_VALUE);
        int count = link.read(buffer, wait);
        if (count == Link.END_OF_INPUT) {
            return false;
        }
        outlet.lock.lock();
        try {
            if (count > 0) {
                take(count, forConsumer);
            } else {
                behind = false;
                noteQuiet(wait);
            }
            if (settings.autoBaud()) {
                hunt();
            }
        } finally {
            reading = false;
            outlet.lock.unlock();
        }
        reader.noteProgress(count);
        return true;
    }

    private void take(int count, boolean forConsumer) {
        outlet.counters.add(Event.READ_BYTES, count);
        quietMillis = 0;
        if (settings.life().discardOnOpenMillis() > 0 && !staleUntil.passed()) {
            outlet.counters.add(Fate.DISCARDED, 0, count);
            return;
        }
        silenceDue = settings.messages().idleMillis() > 0;
        held = count;
        heldReadAt = System.currentTimeMillis();
        if (!forConsumer || !outlet.paused()) {
            frameHeld(forConsumer || !outlet.suspended);
        } else {
            behind = true;
        }
    }

    private void frameHeldNow() {
        outlet.lock.lock();
        try {
            frameHeld(true);
        } finally {
            outlet.lock.unlock();
        }
    }

    private void frameHeld(boolean forConsumer) {
        int count = held;
        if (count > 0) {
            held = 0;
            intake.accept(buffer, count, heldReadAt, forConsumer);
            if (!settings.autoBaud() || reader.hunter.found()) {
                reader.warnOfTrouble(troubles.observe(buffer, count, intake.harvest, System.nanoTime()));
            }
        }
    }

    private void noteQuiet(int waitedMillis) throws Mute {
        quietMillis += waitedMillis;
        boolean silence = silenceDue && quietMillis >= settings.messages().idleMillis();
        silenceDue &= !silence;
        intake.quiet(silence);
        int limit = settings.life().silenceTimeoutMillis();
        if (limit > 0 && quietMillis >= limit) {
            if (settings.autoBaud() && !reader.hunter.found()) {
                reader.hunter.skipRate();
            }
            throw new Mute(limit);
        }
    }

    private void hunt() throws IOException {
        BaudHunter hunter = reader.hunter;
        boolean foundBefore = hunter.found();
        if (hunter.observe(intake.harvest, System.nanoTime())) {
            intake.restart();
            try {
                link.setBaudRate(hunter.rate());
            } catch (OpenFailure e) {
                LOG.debug("Port {}: {}", outlet.port, e.getMessage());
            }
            hunter.begin(intake.harvest, System.nanoTime());
            greet();
            reader.noteBaudRate(foundBefore);
        } else if (hunter.found() && !foundBefore) {
            reader.noteBaudRate(false);
        }
    }

    private void finish(boolean endOfInput) {
        outlet.lock.lock();
        try {
            frameHeld(true);
            intake.finish(endOfInput);
            if (endOfInput && intake.harvest.validMessages == 0) {
                reader.warnOfTrouble(troubles.conclude(intake.harvest));
            }
        } finally {
            reading = false;
            outlet.lock.unlock();
        }
    }

    private void prepare(byte[] bytes, boolean echoed, @Nullable Request request) throws IOException {
        long onTheWire = (long) (bytes.length * reader.line().nanosPerByte());
        if (echoed && !intake.echoes.expect(bytes, System.nanoTime() + onTheWire + ECHO_LATENCY_NANOS)) {
            throw new IOException("too many writes still wait for their echo; is suppressEcho right for this adapter?");
        }
        if (request != null) {
            request.acceptFrom(intake.position());
        }
    }

    private void breakOff(IOException failure) {
        if (broken == null) {
            broken = failure;
        }
        reader.wakeUp.ring();
    }
}
