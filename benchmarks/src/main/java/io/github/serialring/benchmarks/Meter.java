package io.github.serialring.benchmarks;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;
import org.HdrHistogram.Histogram;

/** The end of every route: counts a warm-up, times the messages after it, then takes the delay of paced ones. */
final class Meter {
    static final String RATE = "Messages/s";
    static final String CPU = "CPU per message, µs";
    static final String MEDIAN = "Median delay, µs";
    static final String P99 = "99th percentile, µs";
    static final String HEAP = "Heap after GC, MB";
    static final String RESIDENT = "Resident, MB";
    static final String CORES = "Cores";

    final CountDownLatch done = new CountDownLatch(1);

    private final long warmUp;
    private final long timed;
    private final long paced;
    private final AtomicLong count = new AtomicLong();
    private final Histogram delays = new Histogram(3);
    private volatile long beganNanos = System.nanoTime();
    private volatile long beganCpu = cpuNanos();

    Meter(long warmUp, long timed, long paced) {
        this.warmUp = warmUp;
        this.timed = timed;
        this.paced = paced;
    }

    /** Whether the next message is one whose delay counts. The first third of the paced ones is their warm-up. */
    boolean wantsDelay() {
        return count.get() >= warmUp + timed + paced / 3;
    }

    void delayOf(byte[] sentence) {
        delays.recordValue(Math.max(0, System.nanoTime() - Feeder.sentAt(sentence)));
    }

    void count(int messages) {
        long after = count.addAndGet(messages);
        long before = after - messages;
        if (before < warmUp && after >= warmUp) {
            beganNanos = System.nanoTime();
            beganCpu = cpuNanos();
        }
        if (before < warmUp + timed && after >= warmUp + timed) {
            double nanos = (double) (System.nanoTime() - beganNanos);
            double cpu = (double) (cpuNanos() - beganCpu);
            print(RATE, timed * 1e9 / nanos);
            print(CPU, cpu / 1e3 / timed);
            print(CORES, cpu / nanos);
            System.out.println("timed");
        }
        if (after >= warmUp + timed + paced) {
            done.countDown();
        }
    }

    void printTheRest() {
        if (paced > 0) {
            print(MEDIAN, delays.getValueAtPercentile(50) / 1e3);
            print(P99, delays.getValueAtPercentile(99) / 1e3);
        }
        try {
            String resident = Files.readAllLines(Path.of("/proc/self/status")).stream()
                    .filter(line -> line.startsWith("VmRSS"))
                    .findFirst()
                    .orElseThrow();
            print(RESIDENT, Long.parseLong(resident.replaceAll("\\D", "")) * 1024 / 1e6);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        System.gc();
        print(HEAP, ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1e6);
    }

    static void print(String column, double value) {
        System.out.println(column.replace('µ', 'u') + "=" + value);
    }

    private static long cpuNanos() {
        return ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getProcessCpuTime();
    }
}
