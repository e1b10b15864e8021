package lower

import "golang.org/x/tools/go/ssa"

func (b *body) inCompilerOrder(block *ssa.BasicBlock) []ssa.Instruction { return block.Instrs }
