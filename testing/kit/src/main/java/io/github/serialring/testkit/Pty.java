package io.github.serialring.testkit;

import static io.github.serialring.testkit.Waits.PATIENCE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;

/** A new pseudo-terminal. The test plays the device on this end; closing it is pulling the cable. */
public final class Pty implements AutoCloseable {
    private static final int CHUNK = 4096;

    private final int deviceEnd;
    /** Held open so that bytes and settings survive while nobody else has the port open. */
    private final int portEnd;

    private final String path;
    private final AtomicBoolean closed = new AtomicBoolean();

    private Pty() {
        int flags = Libc.O_RDWR | Libc.O_NOCTTY | Libc.O_NONBLOCK | Libc.O_CLOEXEC;
        deviceEnd = check(Libc.posix_openpt(flags));
        check(Libc.unlockpt(deviceEnd));
        byte[] name = new byte[64];
        check(-Libc.ptsname_r(deviceEnd, name, name.length));
        path = Native.toString(name);
        portEnd = check(Libc.open(path, flags));
        byte[] termios = new byte[128];
        check(Libc.tcgetattr(portEnd, termios));
        Libc.cfmakeraw(termios);
        check(Libc.tcsetattr(portEnd, 0, termios));
    }

    public static Pty open() {
        Extras.require(Platform.isLinux() && Platform.is64Bit(), "needs the pseudo-terminals of 64-bit Linux");
        return new Pty();
    }

    /** Opens one and points {@code link} at it, as udev does for a device that is plugged in. */
    public static Pty openAt(Path link) {
        Pty pty = open();
        try {
            Path fresh = Files.createSymbolicLink(Path.of(link + ".new"), Path.of(pty.path));
            Files.move(fresh, link, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return pty;
    }

    /** Removes the link first: the kernel gives this terminal's name to the next one that anybody opens. */
    public void unplug(Path link) throws IOException {
        Files.delete(link);
        close();
    }

    public String path() {
        return path;
    }

    public void send(String text) {
        send(text.getBytes(ISO_8859_1));
    }

    /** Sends everything, waiting while the kernel's buffer is full. */
    public void send(byte[] bytes) {
        int sent = 0;
        while (sent < bytes.length) {
            int taken = offer(Arrays.copyOfRange(bytes, sent, Math.min(bytes.length, sent + CHUNK)));
            sent += taken;
            if (taken == 0 && !await(Libc.POLLOUT, PATIENCE)) {
                throw new IllegalStateException("nobody reads " + path);
            }
        }
    }

    /** Like {@link #send}, at the least cost in CPU but with no bound on the wait. */
    public void sendBlocking(byte[] bytes) {
        check(Libc.fcntl(openDeviceEnd(), Libc.F_SETFL, 0));
        int sent = offer(bytes);
        check(Libc.fcntl(openDeviceEnd(), Libc.F_SETFL, Libc.O_NONBLOCK));
        send(Arrays.copyOfRange(bytes, sent, bytes.length));
    }

    /** Sends like a device that never waits, and returns how many bytes the kernel took. */
    public int offer(byte[] bytes) {
        return count(Libc.write(openDeviceEnd(), bytes, bytes.length));
    }

    /** Waits for exactly {@code length} bytes written to the port. */
    public byte[] receive(int length) {
        ByteArrayOutputStream received = new ByteArrayOutputStream();
        while (received.size() < length) {
            if (!await(Libc.POLLIN, PATIENCE)) {
                throw new IllegalStateException("only " + received.size() + " of " + length + " bytes came");
            }
            received.writeBytes(read(Math.min(CHUNK, length - received.size())));
        }
        return received.toByteArray();
    }

    public String receiveText(int length) {
        return new String(receive(length), ISO_8859_1);
    }

    /** Whatever is written to the port within {@code wait}; possibly nothing. */
    public byte[] poll(Duration wait) {
        return await(Libc.POLLIN, wait) ? read(CHUNK) : new byte[0];
    }

    /** How many of the bytes that were sent wait for the port's reader. */
    public int unread() {
        int[] count = new int[1];
        check(Libc.ioctl(portEnd, Libc.FIONREAD, count));
        return count[0];
    }

    public int baudRate() {
        return termios2()[10];
    }

    /** The terminal's {@code c_iflag}. */
    public int inputFlags() {
        return termios2()[0];
    }

    /** The terminal's {@code c_cflag}. */
    public int controlFlags() {
        return termios2()[2];
    }

    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            Libc.close(portEnd);
            Libc.close(deviceEnd);
        }
    }

    private int[] termios2() {
        int[] termios = new int[11];
        check(Libc.ioctl(openDeviceEnd(), Libc.TCGETS2, termios));
        return termios;
    }

    private byte[] read(int most) {
        byte[] buffer = new byte[most];
        return Arrays.copyOf(buffer, count(Libc.read(openDeviceEnd(), buffer, most)));
    }

    private boolean await(int event, Duration wait) {
        return Libc.poll(new int[] {openDeviceEnd(), event}, 1, (int) wait.toMillis()) != 0;
    }

    private int openDeviceEnd() {
        if (closed.get()) {
            throw new IllegalStateException(path + " is closed");
        }
        return deviceEnd;
    }

    private static int count(long result) {
        return result < 0 && Native.getLastError() == Libc.EAGAIN ? 0 : check((int) result);
    }

    private static int check(int result) {
        if (result < 0) {
            throw new IllegalStateException("a pseudo-terminal call failed with error " + Native.getLastError());
        }
        return result;
    }
}
