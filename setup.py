"""Compiles the search kernels. Everything else is declared in pyproject.toml."""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

FOLDER = Path("server/fairseat_server/engine/kernels")
# Python's compiler on Windows has neither GCC's built-ins nor 128-bit integers, and no 32-bit
# platform has the latter. FAIRSEAT_PORTABLE=1 builds without them anywhere.
PORTABLE = os.name == "nt" or sys.maxsize < 2**32 or os.environ.get("FAIRSEAT_PORTABLE") == "1"
# Python's own flags ask for debug symbols, which slow the build and swell the wheel.
FLAGS = ["-g0"] if os.name == "posix" else []
KERNELS = [
    Extension(
        f"fairseat_server.engine.kernels.{source.stem}",
        [source.as_posix()],
        include_dirs=[FOLDER.as_posix()],
        define_macros=[("FAIRSEAT_PORTABLE", "1")] if PORTABLE else [],
        extra_compile_args=FLAGS,
        language="c++" if PORTABLE and source.stem in ("flow", "scales") else "c",
    )
    for source in sorted(FOLDER.glob("*.pyx"))
]
DIRECTIVES = {"boundscheck": False, "wraparound": False, "initializedcheck": False}

setup(
    ext_modules=cythonize(KERNELS, include_path=["server"], compiler_directives=DIRECTIVES),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
