"""The tests that Miller-Rabin is compared with. They are here to be read and measured."""

from primewitness.classic.aks import aks
from primewitness.classic.division import trial_division
from primewitness.classic.euler import is_euler_jacobi_probable_prime, solovay_strassen
from primewitness.classic.fermat import is_fermat_probable_prime

__all__ = [
    "aks",
    "is_euler_jacobi_probable_prime",
    "is_fermat_probable_prime",
    "solovay_strassen",
    "trial_division",
]
