package dev.varve.formats.read;

import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.complex.FixedSizeListVector;
import org.apache.arrow.vector.complex.LargeListVector;
import org.apache.arrow.vector.complex.ListVector;

/** Copies some rows of a vector of scalars or of lists of them. Arrow's own copy of a list fails for several types. */
final class RowCopies {
    private RowCopies() {}

    static FieldVector of(FieldVector vector, int[] rows, BufferAllocator allocator) {
        FieldVector copy = vector.getField().createVector(allocator);
        copy.setInitialCapacity(1);
        copy.allocateNew();
        for (int row = 0; row < rows.length; row++) {
            copy(vector, rows[row], copy, row);
        }
        copy.setValueCount(rows.length);
        return copy;
    }

    private static void copy(FieldVector from, int row, FieldVector into, int place) {
        if (from.isNull(row)) {
            return;
        }
        if (from instanceof ListVector list && into instanceof ListVector copy) {
            int count = list.getElementEndIndex(row) - list.getElementStartIndex(row);
            copyElements(from, list.getElementStartIndex(row), count, into, copy.startNewValue(place));
            copy.endValue(place, count);
        } else if (from instanceof LargeListVector list && into instanceof LargeListVector copy) {
            int count = (int) (list.getElementEndIndex(row) - list.getElementStartIndex(row));
            copyElements(from, (int) list.getElementStartIndex(row), count, into, (int) copy.startNewValue(place));
            copy.endValue(place, count);
        } else if (from instanceof FixedSizeListVector list && into instanceof FixedSizeListVector copy) {
            copyElements(from, list.getElementStartIndex(row), list.getListSize(), into, copy.startNewValue(place));
        } else {
            into.copyFromSafe(row, place, from);
        }
    }

    private static void copyElements(FieldVector from, int first, int count, FieldVector into, int place) {
        FieldVector elements = from.getChildrenFromFields().get(0);
        FieldVector copies = into.getChildrenFromFields().get(0);
        for (int element = 0; element < count; element++) {
            copy(elements, first + element, copies, place + element);
        }
    }
}
