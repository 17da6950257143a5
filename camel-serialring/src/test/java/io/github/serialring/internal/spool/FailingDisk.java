package io.github.serialring.internal.spool;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/** Writes real files, and keeps a model of what a power cut could leave of them. */
final class FailingDisk extends Disk {
    /** What becomes of the changes that were not synced. */
    enum Cut {
        FORGETS,
        KEEPS,
        REORDERS,
        TEARS
    }

    /** A write, or without bytes a truncation. */
    private record Change(int position, byte[] bytes) {}

    private static final class Content {
        byte[] synced = new byte[0];
        final List<Change> unsynced = new ArrayList<>();
    }

    /** A creation has no {@code from}, and a deletion no {@code to}. */
    private record NameChange(String from, String to, Content content) {}

    /** Runs after every change. */
    Runnable afterEachStep = () -> {};

    /** While set, nothing reaches the disk, as if the process had been killed. */
    boolean dead;

    private final Path folder;
    private final Map<String, Content> names = new HashMap<>();
    private final Map<String, Content> syncedNames = new HashMap<>();
    private final List<NameChange> nameChanges = new ArrayList<>();
    private boolean folderSynced;

    FailingDisk(Path folder) {
        this.folder = folder;
    }

    @Override
    public DiskFile open(Path path, boolean writable) throws IOException {
        requireAlive();
        String name = path.getFileName().toString();
        if (writable && !names.containsKey(name)) {
            change(new NameChange(null, name, new Content()));
        }
        Content content = names.get(name);
        return new DiskFile(path, writable) {
            @Override
            public void write(long position, byte[] bytes, int length) throws IOException {
                requireAlive();
                super.write(position, bytes, length);
                content.unsynced.add(new Change((int) position, Arrays.copyOf(bytes, length)));
                afterEachStep.run();
            }

            @Override
            public void truncate(long size) throws IOException {
                requireAlive();
                super.truncate(size);
                content.unsynced.add(new Change((int) size, null));
                afterEachStep.run();
            }

            @Override
            public void sync() throws IOException {
                requireAlive();
                content.synced = after(content, Cut.KEEPS, new Random(0));
                content.unsynced.clear();
                afterEachStep.run();
            }
        };
    }

    @Override
    public void delete(Path path) throws IOException {
        requireAlive();
        super.delete(path);
        change(new NameChange(path.getFileName().toString(), null, null));
    }

    @Override
    public void rename(Path from, Path to) throws IOException {
        requireAlive();
        super.rename(from, to);
        String name = from.getFileName().toString();
        change(new NameChange(name, to.getFileName().toString(), names.get(name)));
    }

    @Override
    public void syncFolder(Path path) throws IOException {
        requireAlive();
        folderSynced |= path.equals(folder.getParent());
        if (path.equals(folder)) {
            nameChanges.forEach(change -> apply(change, syncedNames));
            nameChanges.clear();
        }
        afterEachStep.run();
    }

    /** The files, by name, that a power cut at this moment could leave. */
    Map<String, byte[]> afterPowerCut(Cut cut, Random random) {
        Map<String, Content> left = new TreeMap<>(syncedNames);
        nameChanges.stream().filter(change -> survives(cut, random)).forEach(change -> apply(change, left));
        Map<String, byte[]> files = new TreeMap<>();
        if (folderSynced || survives(cut, random)) {
            left.forEach((name, content) -> files.put(name, after(content, cut, random)));
        }
        return files;
    }

    private void change(NameChange change) {
        apply(change, names);
        nameChanges.add(change);
        afterEachStep.run();
    }

    private void requireAlive() throws IOException {
        if (dead) {
            throw new IOException("killed");
        }
    }

    private static void apply(NameChange change, Map<String, Content> names) {
        if (change.from() != null) {
            names.remove(change.from());
        }
        if (change.to() != null) {
            names.put(change.to(), change.content());
        }
    }

    private static byte[] after(Content content, Cut cut, Random random) {
        byte[] file = content.synced.clone();
        for (Change change : content.unsynced) {
            if (!survives(cut, random)) {
                continue;
            }
            if (change.bytes() == null) {
                file = Arrays.copyOf(file, change.position());
                continue;
            }
            int length = change.bytes().length;
            int from = cut == Cut.TEARS && random.nextBoolean() ? random.nextInt(length) : 0;
            int to = cut == Cut.TEARS && from == 0 ? random.nextInt(length + 1) : length;
            file = Arrays.copyOf(file, Math.max(file.length, change.position() + (random.nextBoolean() ? to : length)));
            System.arraycopy(change.bytes(), from, file, change.position() + from, to - from);
        }
        return file;
    }

    private static boolean survives(Cut cut, Random random) {
        return cut == Cut.KEEPS || (cut != Cut.FORGETS && random.nextInt(3) > 0);
    }
}
