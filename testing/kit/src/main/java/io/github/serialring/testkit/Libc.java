package io.github.serialring.testkit;

import com.sun.jna.Native;
import com.sun.jna.Platform;

/** The few Linux calls that {@link Pty} needs, with their generic (x86 and ARM) constants. */
final class Libc {
    static final int O_RDWR = 2;
    static final int O_NOCTTY = 0x100;
    static final int O_NONBLOCK = 0x800;
    static final int O_CLOEXEC = 0x80000;
    static final int F_SETFL = 4;
    static final int POLLIN = 1;
    static final int POLLOUT = 4;
    static final int EAGAIN = 11;
    static final long FIONREAD = 0x541B;
    static final long TCGETS2 = 0x802C542AL;

    static {
        Native.register(Libc.class, Platform.C_LIBRARY_NAME);
    }

    private Libc() {}

    static native int posix_openpt(int flags);

    static native int unlockpt(int fd);

    static native int ptsname_r(int fd, byte[] name, long length);

    static native int open(String path, int flags);

    static native int close(int fd);

    static native int fcntl(int fd, int command, int argument);

    static native long read(int fd, byte[] into, long length);

    static native long write(int fd, byte[] from, long length);

    static native int poll(int[] fdAndEvents, long count, int timeoutMillis);

    static native int ioctl(int fd, long request, int[] argument);

    static native int tcgetattr(int fd, byte[] termios);

    static native int tcsetattr(int fd, int when, byte[] termios);

    static native void cfmakeraw(byte[] termios);
}
