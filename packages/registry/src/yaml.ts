export { yamlLayer, type YamlLayerOptions } from "./config/yaml/yaml-layer.js";
