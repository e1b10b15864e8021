// Package invest values projects.
//
// [NPV], [IRR], [Annuity] and [LevelizedCost] discount yearly cash flows. Their
// rates compound once a year. [TwoStage] values a pilot that opens the way to a
// whole field. [PlanningOption] values the right to build, extend or repower a
// turbine some years from now.
package invest
