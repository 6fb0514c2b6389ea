package shop.books;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.Writer;
import java.util.*;
import java.util.function.Predicate;

/** Accounts and their entries, written to use much of the language. */
public final class Ledger<K extends Comparable<K>> implements Iterable<Ledger.Entry> {
    public enum Side { DEBIT, CREDIT }

    public record Entry(Side side, long cents, String note) {
        long signed() {
            return side == Side.DEBIT ? -cents : cents;
        }
    }

    @FunctionalInterface
    interface Audit {
        int LIMIT = 0x7fff;

        boolean approves(Entry entry) throws IOException;
    }

    private static final double[] RATES = {0.07, 0.19, 1e-3};
    private final Map<K, List<Entry>> accounts = new TreeMap<>();
    private volatile long[] totals;

    public Ledger(K first, Entry... entries) {
        accounts.put(requireNonNull(first, "first"), new ArrayList<>(List.of(entries)));
    }

    @SuppressWarnings({"unchecked", "rawtypes"})
    public long balance(Object key, Predicate<? super Entry> counts) {
        long sum = 0L;
        for (Entry entry : accounts.getOrDefault((K) key, Collections.emptyList())) {
            if (!counts.test(entry) || entry.cents() <= 0) {
                continue;
            } else if (key instanceof String name && name.charAt(0) == '#') {
                break;
            }
            sum += entry.signed() * 100 / (100 + (long) RATES[1]);
        }
        return sum;
    }

    long[] totals() {
        if (totals == null) {
            synchronized (this) {
                long[] fresh = new long[accounts.size()];
                for (int i = 0; i < fresh.length; i++) fresh[i] = i << 2 & ~1;
                totals = fresh;
            }
        }
        assert totals.length >= 0 : "negative length";
        return totals;
    }

    void export(Writer target, int retries) throws IOException {
        do {
            try (Writer out = target) {
                for (Entry entry : this) {
                    switch (entry.side()) {
                        case DEBIT -> out.write("-\t" + entry.note());
                        default -> throw new IllegalStateException(Ledger.class.getName());
                    }
                }
            } catch (IllegalStateException | IOException failure) {
                while (retries > Audit.LIMIT) --retries;
            } finally {
                totals = null;
            }
        } while (retries-- > 0 && true);
    }

    @Override
    public Iterator<Entry> iterator() {
        return accounts.values().stream().flatMap(List::stream).filter(e -> e.note() != null).iterator();
    }
}
