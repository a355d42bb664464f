from libc.stdint cimport uint64_t

cdef extern from "portable.h":
    ctypedef long long wide "fairseat_wide"
    wide joined "fairseat_joined" (uint64_t high, uint64_t low) noexcept nogil
    uint64_t high_half "fairseat_high" (wide number) noexcept nogil


cdef inline wide narrowed(number) except? -1:
    if number >> 126:
        raise OverflowError("a flow must be below 2^126")
    return joined(number >> 64, number & 0xFFFFFFFFFFFFFFFF)


cdef inline object widened(wide number):
    cdef uint64_t high = high_half(number), low = <uint64_t> number
    return <object> high << 64 | <object> low if high else <object> low
