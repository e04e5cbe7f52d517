package dev.loupe.toolkit;

import java.util.Arrays;
import java.util.List;

/** Polynomials in x, y and z of degree three at most, as coefficients of {@link #MONOMIALS}. */
final class Cubic {
    /** Degree three first: the five-point solver eliminates those in favour of the last ten. */
    static final List<String> MONOMIALS = List.of(
            "xxx", "xxy", "xxz", "xyy", "xyz", "xzz", "yyy", "yyz", "yzz", "zzz", "xx", "xy", "xz", "yy", "yz", "zz",
            "x", "y", "z", "");

    static final int TERMS = 20;
    static final int FIRST_QUADRATIC = 10;
    static final int FIRST_LINEAR = 16;

    private static final int[][] PRODUCT = new int[TERMS][TERMS];

    static {
        for (int i = 0; i < TERMS; i++) {
            for (int j = 0; j < TERMS; j++) {
                char[] factors = (MONOMIALS.get(i) + MONOMIALS.get(j)).toCharArray();
                Arrays.sort(factors);
                PRODUCT[i][j] = MONOMIALS.indexOf(new String(factors));
            }
        }
    }

    private Cubic() {}

    /** The index of the product of two monomials. */
    static int product(int first, int second) {
        return PRODUCT[first][second];
    }

    /** Adds {@code factor * quadratic * linear} to {@code sum}. */
    static void addProduct(double[] sum, double factor, double[] quadratic, double[] linear) {
        for (int i = FIRST_QUADRATIC; i < TERMS; i++) {
            for (int j = FIRST_LINEAR; j < TERMS; j++) {
                sum[PRODUCT[i][j]] += factor * quadratic[i] * linear[j];
            }
        }
    }
}
