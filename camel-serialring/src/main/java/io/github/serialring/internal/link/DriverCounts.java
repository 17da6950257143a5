package io.github.serialring.internal.link;

/** What a driver has counted over some time. It is filled again and again, since the reader must not allocate. */
public final class DriverCounts {
    /** Every byte that reached the driver, those that it then dropped included. Some drivers leave this at 0. */
    public int received;

    /** Times that the UART or adapter had no room for a byte. */
    public int chipOverruns;

    /** Bytes for which the kernel had no room. */
    public int bufferOverruns;

    public int parityErrors;
    public int framingErrors;
    public int breaks;
}
