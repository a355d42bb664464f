from libc.math cimport INFINITY


cdef struct Corner:
    # A variable's corners run from one with slope inf, before its range, to one with slope -inf.
    double at, slope


cdef struct Slot:
    int variable
    bint fixed
    const Corner* corner  # where a column sits, or where a row's piece starts
    double value, price
    double low, high  # the range of a row's value, or of a column's price


cdef struct Tableau:
    # Row r's variable moves by cells[r * width + j] when column j's moves by 1.
    Slot* rows
    Slot* columns
    double* cells
    int height, width
    double bound


cdef inline void seat_row(Slot* slot) noexcept nogil:
    slot.low, slot.high = slot.corner.at, slot.corner[1].at


cdef inline void seat_column(Slot* slot) noexcept nogil:
    if slot.fixed:
        slot.low, slot.high = -INFINITY, INFINITY
    else:
        slot.low, slot.high = slot.corner.slope, (slot.corner - 1).slope


cdef void inherit(Tableau* table, const Tableau* parent, int* kept) noexcept nogil
cdef int worst_row(const Tableau* table) noexcept nogil
cdef double squared_length(const Tableau* table, int row) noexcept nogil
cdef void mend(Tableau* table, int index) noexcept nogil
cdef void shift(Tableau* table, int column, double value) noexcept nogil
