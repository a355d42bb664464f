cdef class Kernel:
    cdef list blocks
    cdef object poll
    cdef Py_ssize_t work

    cdef void* allocate(self, Py_ssize_t count, Py_ssize_t size) except NULL
    cdef void* copy(self, object array, object dtype) except NULL
    cdef int spend(self, Py_ssize_t work) except -1 nogil


cdef struct Ranked:
    double key
    int item


cdef void sort_descending(Ranked* items, Py_ssize_t count) noexcept nogil
