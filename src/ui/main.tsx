import "./theme/base.css";
import "./controls/controls.css";
import "./theme/theme";
