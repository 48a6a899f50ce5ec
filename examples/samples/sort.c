#include <stdio.h>

#define COUNT(array) \
    (sizeof(array) / sizeof *(array))

/* Insertion sort:
** quick enough for a handful of values. */
static void sort(double *values, unsigned count) {
    for (unsigned i = 1; i < count; ++i) {
        double value = values[i];
        unsigned j = i;
        while (j > 0 && values[j - 1] > value) {
            values[j] = values[j - 1];
            j -= 1;
        }
        values[j] = value; // the gap
    }
}

int main(void) {
    double values[] = {2.5, -1e+3, .5, 0x10};
    sort(values, COUNT(values));
    printf("least: %g%c", values[0], '\n');
    return 0;
}
