package io.github.serialring.internal.link;

import java.io.IOException;

/** An open stream to a device. One thread reads and closes it; one other thread may write. */
public interface Link {
    int END_OF_INPUT = -1;

    /** The longest wait that {@link #read} is asked for, which bounds how late its caller sees a stop. */
    int LONGEST_WAIT_MILLIS = 100;

    /**
     * Waits for bytes.
     *
     * @return their count; 0 only if none came during the whole wait; or {@link #END_OF_INPUT} after a replay
     * @throws IOException if the device is gone
     */
    int read(byte[] buffer, int waitMillis) throws IOException;

    /** Writes all of the bytes. This may block until the link is closed. */
    void write(byte[] bytes) throws IOException;

    void setBaudRate(int baudRate) throws IOException;

    void close();
}
