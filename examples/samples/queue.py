"""A queue made of two stacks."""


class Queue:
    def __init__(self) -> None:
        self.front: list[int] = []
        self.back: list[int] = []

    def pop(self) -> int:
        if not self.front:  # Each item moves once.
            self.front, self.back = (
                self.back[::-1],
                [],
            )
        return self.front.pop()
