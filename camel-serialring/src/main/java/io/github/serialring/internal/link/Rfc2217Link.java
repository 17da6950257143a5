package io.github.serialring.internal.link;

import io.github.serialring.internal.link.OpenFailure.Reason;
import io.github.serialring.internal.text.Printable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A serial device server that takes line settings over Telnet (RFC 2217). */
final class Rfc2217Link implements Link {
    private static final Logger LOG = LoggerFactory.getLogger(Rfc2217Link.class);
    private static final long NEGOTIATION_NANOS = TimeUnit.SECONDS.toNanos(3);
    private static final int PROBE_AFTER_MILLIS = 2000;
    private static final int DEAD_AFTER_MILLIS = 5000;
    private static final int MOST_UNSENT_CONTROL = 4096;
    private static final int MOST_EARLY_DATA = 512 * 1024;

    private final PortAddress.Server server;
    private final TcpLink tcp;
    private final ComPortControl control;
    private final Telnet telnet;
    /** Keeps the reader's commands out of the middle of a write. The reader only ever tries it. */
    private final ReentrantLock sending = new ReentrantLock();

    private ByteBuffer unsentControl = ByteBuffer.allocate(0);
    /** What the device sent while the settings were being agreed. */
    private ByteBuffer earlyData = ByteBuffer.allocate(0);

    private int quietMillis;
    private boolean probed;

    private Rfc2217Link(PortAddress.Server server, TcpLink tcp, LineSettings line) {
        this.server = server;
        this.tcp = tcp;
        control = new ComPortControl(line);
        telnet = new Telnet(control);
    }

    static Rfc2217Link open(PortAddress.Server server, LineSettings line) throws IOException {
        Rfc2217Link link = new Rfc2217Link(server, TcpLink.open(server), line);
        ByteBuffer early = ByteBuffer.allocate(MOST_EARLY_DATA);
        try {
            link.negotiate(early);
            return link;
        } catch (IOException e) {
            link.close();
            // A server that turns a client away often says why in plain text.
            String said = Printable.escape(early.array(), 0, Math.min(early.position(), 80));
            throw new OpenFailure(
                    Reason.OTHER,
                    "no RFC 2217 session came about: " + e.getMessage()
                            + (said.isEmpty() ? "" : " after saying '" + said + "'")
                            + ". Check that the server's device is present and free; for a raw server use tcp://");
        }
    }

    @SuppressWarnings("ByteBufferBackingArray") // it comes from ByteBuffer.allocate
    private void negotiate(ByteBuffer early) throws IOException {
        long deadline = System.nanoTime() + NEGOTIATION_NANOS;
        while (!control.ready()) {
            if (control.refused() || deadline - System.nanoTime() < 0 || !early.hasRemaining()) {
                throw new IOException("the server did not take the line settings");
            }
            sendControl();
            int from = early.position();
            tcp.read(early, LONGEST_WAIT_MILLIS);
            early.position(telnet.decode(early.array(), from, early.position()));
        }
        earlyData = ByteBuffer.allocate(early.position()).put(early.flip()).flip();
    }

    @Override
    public int read(byte[] buffer, int waitMillis) throws IOException {
        if (earlyData.hasRemaining()) {
            int count = Math.min(buffer.length, earlyData.remaining());
            earlyData.get(buffer, 0, count);
            return count;
        }
        long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(waitMillis);
        int wait = waitMillis;
        while (true) {
            sendControl();
            int count = tcp.read(buffer, wait);
            watchServer(count > 0, wait);
            int data = telnet.decode(buffer, 0, count);
            if (data > 0 || count == 0 || wait == 0) {
                return data;
            }
            wait = (int) Math.max(0, TimeUnit.NANOSECONDS.toMillis(deadline - System.nanoTime()));
        }
    }

    private void watchServer(boolean heard, int waitedMillis) throws IOException {
        // A probe would queue behind a long write, which has its own timeout.
        quietMillis = heard || sending.isLocked() ? 0 : quietMillis + waitedMillis;
        if (quietMillis >= DEAD_AFTER_MILLIS) {
            throw new IOException("the server has not answered for " + DEAD_AFTER_MILLIS / 1000 + " s");
        }
        if (quietMillis >= PROBE_AFTER_MILLIS && !probed) {
            control.probe();
        }
        probed = quietMillis >= PROBE_AFTER_MILLIS;
        String altered = control.takeAlteredOption();
        if (altered != null) {
            LOG.warn("The server at {}:{} set another {} than was asked", server.host(), server.port(), altered);
        }
    }

    private void sendControl() throws IOException {
        if (control.outgoingSize() > MOST_UNSENT_CONTROL) {
            throw new IOException("the server no longer reads");
        }
        if (sending.tryLock()) {
            try {
                if (!unsentControl.hasRemaining() && control.outgoingSize() > 0) {
                    unsentControl = ByteBuffer.wrap(control.takeOutgoing());
                }
                if (unsentControl.hasRemaining()) {
                    tcp.offer(unsentControl);
                }
            } finally {
                sending.unlock();
            }
        }
    }

    @Override
    public void write(byte[] bytes) throws IOException {
        sending.lock();
        try {
            tcp.write(unsentControl);
            tcp.write(Telnet.escape(bytes));
        } finally {
            sending.unlock();
        }
    }

    @Override
    public void setBaudRate(int baudRate) throws IOException {
        control.setBaudRate(baudRate);
        sendControl();
    }

    @Override
    public void close() {
        tcp.close();
    }
}
