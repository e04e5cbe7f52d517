package dev.loupe.ejml;

import java.util.function.IntPredicate;

/** Numbers what is free to move. */
final class Unknowns {
    private Unknowns() {}

    /** Ascending from 0, with -1 for what is fixed. */
    static int[] number(int count, IntPredicate fixed) {
        int[] unknowns = new int[count];
        int next = 0;
        for (int i = 0; i < count; i++) {
            unknowns[i] = fixed.test(i) ? -1 : next++;
        }
        return unknowns;
    }
}
