package dev.varve.formats.read;

import dev.varve.formats.text.Notation;
import dev.varve.type.ColumnType;
import java.util.List;

/** Takes the first values of a file's columns, for whoever has no table to read them for. */
public interface Sample {
    /** The first call with a name makes its column. */
    Values column(String name, Notation notation);

    /** One column's values. A row in which it has none holds a null. */
    interface Values {
        void addText(String value);

        /** A flat JSON array, as the text of the elements that are not null. */
        void addList(List<String> elements);

        /** Says that the column holds what no type can. */
        void addNested();

        /** Says that the file gives the column a type. */
        void declare(ColumnType type);

        /** Says that it has a value which only text would hold. */
        void keepAsText();
    }

    void addRows(long count);
}
