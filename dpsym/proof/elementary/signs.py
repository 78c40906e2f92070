"""What the form of an expression shows about its values, wherever it is defined.

SymPy's own assumptions can take minutes on a long sum, so only those of atoms are used.
"""

import sympy


class Structure:
    def __init__(self) -> None:
        self._real: dict[sympy.Expr, bool] = {}
        self._nonnegative: dict[sympy.Expr, bool] = {}

    def is_real(self, node: sympy.Expr) -> bool:
        if node not in self._real:
            self._real[node] = self._decide_real(node)
        return self._real[node]

    def is_nonnegative(self, node: sympy.Expr) -> bool:
        if node not in self._nonnegative:
            self._nonnegative[node] = self._decide_nonnegative(node)
        return self._nonnegative[node]

    def _decide_real(self, node: sympy.Expr) -> bool:
        if not node.args:
            return bool(node.is_real)
        if node.is_Pow and not node.exp.is_Integer:
            return self.is_nonnegative(node.base) and self.is_real(node.exp)
        if isinstance(node, sympy.log):
            return self.is_nonnegative(node.args[0])
        return isinstance(node, sympy.Abs) or all(map(self.is_real, node.args))

    def _decide_nonnegative(self, node: sympy.Expr) -> bool:
        if not node.args:
            return bool(node.is_nonnegative)
        if node.is_Add or node.is_Mul:
            return all(map(self.is_nonnegative, node.args))
        if node.is_Pow:
            is_square = node.exp.is_Integer and node.exp.p % 2 == 0 and self.is_real(node.base)
            return bool(is_square) or (self.is_nonnegative(node.base) and self.is_real(node.exp))
        return isinstance(node, sympy.Abs) or (isinstance(node, sympy.exp) and self.is_real(node))

    def is_positive(self, node: sympy.Expr) -> bool:
        if not node.args:
            return bool(node.is_positive)
        if node.is_Add:
            return self.is_nonnegative(node) and any(map(self.is_positive, node.args))
        if node.is_Mul:
            return all(map(self.is_positive, node.args))
        if node.is_Pow:
            return self.is_positive(node.base) and self.is_real(node.exp)
        return isinstance(node, sympy.exp) and self.is_real(node)
